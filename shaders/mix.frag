/* One picture from the two that the sides were drawn into. See HsMixKind. */

#if KIND == KIND_DIFFERENCE
uniform highp usampler2D sides[2];
#else
uniform highp sampler2D sides[2];
#endif
uniform ivec3 weave; /* the second side shows where x × weave.x + y × weave.y + weave.z is odd */
uniform mat3 from_left;
uniform mat3 from_right;
uniform float gain;
uniform float gamma; /* 0 for the curve of IEC 61966-2-1 */

out vec4 color;

vec3
to_light (vec3 values)
{
  if (gamma > 0.0)
    return pow (values, vec3 (gamma));
  return mix (values / 12.92, pow ((values + 0.055) / 1.055, vec3 (2.4)),
              greaterThan (values, vec3 (0.04045)));
}

vec3
from_light (vec3 unclipped)
{
  vec3 light = clamp (unclipped, 0.0, 1.0);

  if (gamma > 0.0)
    return pow (light, vec3 (1.0 / gamma));
  return mix (light * 12.92, 1.055 * pow (light, vec3 (1.0 / 2.4)) - 0.055,
              greaterThan (light, vec3 (0.0031308)));
}

void
main ()
{
  ivec2 at = ivec2 (gl_FragCoord.xy);

#if KIND == KIND_DIFFERENCE
  vec3 left = uintBitsToFloat (texelFetch (sides[0], at, 0).rgb);
  vec3 right = uintBitsToFloat (texelFetch (sides[1], at, 0).rgb);

  color = vec4 (from_light (abs (right - left) * gain), 1.0);
#else
  vec3 left = texelFetch (sides[0], at, 0).rgb;
  vec3 right = texelFetch (sides[1], at, 0).rgb;

#if KIND == KIND_WEAVE
  color = vec4 (((at.x * weave.x + at.y * weave.y + weave.z) & 1) == 0 ? left : right, 1.0);
#else
  color = vec4 (from_light (max (from_left * to_light (left), 0.0)
                            + max (from_right * to_light (right), 0.0)),
                1.0);
#endif
#endif
}
