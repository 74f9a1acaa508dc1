/* The stored values under a device pixel. PLANES has a bit for each plane that is bound, and TAPS
 * is how many texels a device pixel can touch along each axis. */

uniform highp sampler2D planes[4];
uniform mat3x2 to_texels; /* from gl_FragCoord, less `origin`, which keeps the floats small */
uniform ivec2 origin;
uniform ivec4 bounds;   /* the first and the last texel that may be read */
uniform vec2 footprint; /* of a device pixel, in texels */

/* By bits, since a compiler may assume that there is no NaN. */
bvec4
is_finite (vec4 values)
{
  return lessThan (floatBitsToUint (values) & 0x7fffffffu, uvec4 (0x7f800000u));
}

vec4
nan_to_zero (vec4 values)
{
  return mix (values, vec4 (0.0),
              greaterThan (floatBitsToUint (values) & 0x7fffffffu, uvec4 (0x7f800000u)));
}

vec4
fetch (ivec2 texel)
{
  ivec2 at = clamp (origin + texel, bounds.xy, bounds.zw);
  vec4 values = vec4 (0.0);

#if (PLANES & 1) != 0
  values.r = texelFetch (planes[0], at, 0).r;
#endif
#if (PLANES & 2) != 0
  values.g = texelFetch (planes[1], at, 0).r;
#endif
#if (PLANES & 4) != 0
  values.b = texelFetch (planes[2], at, 0).r;
#endif
#if (PLANES & 8) != 0
  values.a = texelFetch (planes[3], at, 0).r;
#endif
  return values;
}

/* NaN and infinity give way to the nearest texel, so that they do not spread. */
vec4
neighbour (ivec2 texel, vec4 nearest)
{
  vec4 values = fetch (texel);
  return mix (nearest, values, is_finite (values));
}

vec4
row_mean (ivec2 middle, vec3 shares, vec4 nearest)
{
  return shares.x * neighbour (middle - ivec2 (1, 0), nearest)
         + shares.y * neighbour (middle, nearest)
         + shares.z * neighbour (middle + ivec2 (1, 0), nearest);
}

vec4
filtered_values ()
{
  vec2 position = to_texels * vec3 (gl_FragCoord.xy, 1.0);
  vec2 corner = floor (position);
  ivec2 texel = ivec2 (corner);
  vec4 nearest = fetch (texel);

#if TAPS == 1
  return nearest;
#else
  /* The shares of the footprint that lie before, after and in the nearest texel. */
  vec2 before = max (0.5 - (position - corner) / footprint, 0.0);
  vec2 after = max (0.5 - (corner + 1.0 - position) / footprint, 0.0);
  vec2 within = 1.0 - before - after;

#if TAPS == 2
  ivec2 side = ivec2 (sign (after - before));
  vec2 beside = before + after;
  vec4 mean =
      within.y * (within.x * nearest + beside.x * neighbour (texel + ivec2 (side.x, 0), nearest))
      + beside.y
            * (within.x * neighbour (texel + ivec2 (0, side.y), nearest)
               + beside.x * neighbour (texel + side, nearest));
#else
  vec3 shares = vec3 (before.x, within.x, after.x);
  vec4 mean = before.y * row_mean (texel - ivec2 (0, 1), shares, nearest)
              + within.y * row_mean (texel, shares, nearest)
              + after.y * row_mean (texel + ivec2 (0, 1), shares, nearest);
#endif
  return mix (nearest, mean, is_finite (nearest));
#endif
}
