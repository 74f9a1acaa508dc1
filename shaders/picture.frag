/* From stored values to the display. See HsShading for the steps. */

uniform vec3 range; /* (value × x − y) × z */
uniform mat3 to_rgb;
uniform float gamma;
uniform mat3 to_scene;
uniform vec2 pane_corner;
#if BANDS > 0
uniform uint band_colors[BANDS]; /* of false colour */
#endif

#if SCENE_BITS
out uvec4 color;
#else
out vec4 color;
#endif

/* Stands for infinity: white at any exposure, and its square is still a float. */
const float HUGE = 1e18;

/* OpenColorIO's glow divides by brightness, which must not be zero. */
const float TINY = 1e-20;

const float CHECKER_SIZE = 12.0;

vec3
decode (vec3 encoded)
{
#if CURVE == CURVE_ACESCCT
  /* Academy S-2016-001 */
  return mix ((encoded - 0.0729055341958355) / 10.5402377416545,
              exp2 (min (encoded, 3.0) * 17.52 - 9.72),
              greaterThan (encoded, vec3 (0.155251141552511)));
#elif CURVE == CURVE_SRGB
  /* IEC 61966-2-1 */
  return mix (encoded / 12.92, pow ((clamp (encoded, 0.0, 1e7) + 0.055) / 1.055, vec3 (2.4)),
              greaterThan (encoded, vec3 (0.04045)));
#elif CURVE == CURVE_POWER
  return sign (encoded) * pow (min (abs (encoded), 1e7), vec3 (gamma));
#else
  return encoded;
#endif
}

void
main ()
{
  vec4 stored = filtered_values ();
  vec4 values = nan_to_zero (vec4 ((stored.rgb * range.x - range.y) * range.z, stored.a));
  vec3 scene = clamp (to_scene * decode (to_rgb * clamp (values.rgb, -HUGE, HUGE)), -HUGE, HUGE);

#if (PLANES & 8) != 0
  /* ST 2065-4, 4.3 */
  vec2 square = floor (abs (gl_FragCoord.xy - pane_corner) / CHECKER_SIZE);
  scene +=
      (1.0 - clamp (values.a, 0.0, 1.0)) * (mod (square.x + square.y, 2.0) < 0.5 ? 0.18 : 0.09);
#endif

#if SCENE_BITS
  color = floatBitsToUint (vec4 (scene, 1.0));
#elif BANDS > 0
  /* As hs_band_of() does. */
  uint band = band_colors[clamp ((floatBitsToInt (scene.r) >> 23) - 127, 0, BANDS - 1)];
  color = vec4 (vec3 (uvec3 (band >> 16, band >> 8, band) & 0xffu) / 255.0, 1.0);
#else
  color = vec4 (clamp (nan_to_zero (view_transform (vec4 (scene + TINY, 1.0))).rgb, 0.0, 1.0), 1.0);
#endif
}
