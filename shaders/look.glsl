/* From ACES2065-1 to the display, around OpenColorIO's code. The grade is in uniforms, so that
 * changing it compiles nothing. See HsGrade. */

#if LOOK
uniform bool compresses;
uniform bool has_cdl;
uniform mat3 to_acescg;
uniform mat3 from_acescg;
uniform vec3 slope;
uniform vec3 offset;
uniform vec3 power;
uniform float saturation;
uniform vec3 to_grey;

/* Academy S-2016-001, with the unclamped CDL of its annex. */
vec3
apply_cdl (vec3 linear)
{
  vec3 value = mix (linear * 10.5402377416545 + 0.0729055341958355,
                    (log2 (max (linear, 0.0078125)) + 9.72) / 17.52,
                    greaterThan (linear, vec3 (0.0078125)));

  value = value * slope + offset;
  value = mix (value, exp2 (min (log2 (max (value, 1e-30)) * power, 60.0)),
               greaterThan (value, vec3 (0.0)));

  float luma = dot (value, vec3 (0.2126, 0.7152, 0.0722));
  value = min (luma + saturation * (value - luma), 3.96);
  return mix ((value - 0.0729055341958355) / 10.5402377416545, exp2 (value * 17.52 - 9.72),
              greaterThan (value, vec3 (0.155251141552511)));
}

vec4
view_transform (vec4 scene)
{
  if (compresses)
    scene = compress_gamut (scene);
  /* OpenColorIO's glow divides by brightness, which must not be zero. */
  if (has_cdl)
    scene.rgb = from_acescg * apply_cdl (to_acescg * scene.rgb) + 1e-20;

  vec4 shown = clamp (nan_to_zero (finish (scene)), 0.0, 1.0);
  return to_grey == vec3 (0.0) ? shown : vec4 (dot (shown.rgb, to_grey));
}
#else
#define view_transform finish
#endif
