/* How OpenColorIO's code reads its tables. OpenGL ES 3.0 cannot filter floats, and many graphics
 * cards filter with weights of only eight bits. */

precision highp sampler2D;
precision highp sampler3D;

vec4
entry (sampler2D table, ivec2 at)
{
  return texelFetch (table, clamp (at, ivec2 (0), textureSize (table, 0) - 1), 0);
}
vec4
entry (sampler3D table, ivec3 at)
{
  return texelFetch (table, clamp (at, ivec3 (0), textureSize (table, 0) - 1), 0);
}

vec4
nearest_entry (sampler2D table, vec2 place)
{
  return entry (table, ivec2 (clamp (place, 0.0, 1.0) * vec2 (textureSize (table, 0))));
}
vec4
nearest_entry (sampler3D table, vec3 place)
{
  return entry (table, ivec3 (clamp (place, 0.0, 1.0) * vec3 (textureSize (table, 0))));
}

/* A sampler2D holds one long curve, cut into rows. */
vec4
linear_entry (sampler2D table, vec2 place)
{
  vec2 position = clamp (place, 0.0, 1.0) * vec2 (textureSize (table, 0)) - vec2 (0.5, 0.0);
  ivec2 first = ivec2 (floor (position));

  return mix (entry (table, first), entry (table, first + ivec2 (1, 0)), fract (position.x));
}

vec4
layer_entry (sampler3D table, ivec3 first, vec2 share)
{
  return mix (mix (entry (table, first), entry (table, first + ivec3 (1, 0, 0)), share.x),
              mix (entry (table, first + ivec3 (0, 1, 0)), entry (table, first + ivec3 (1, 1, 0)),
                   share.x),
              share.y);
}
vec4
linear_entry (sampler3D table, vec3 place)
{
  vec3 position = clamp (place, 0.0, 1.0) * vec3 (textureSize (table, 0)) - 0.5;
  ivec3 first = ivec3 (floor (position));
  vec3 share = fract (position);

  return mix (layer_entry (table, first, share.xy),
              layer_entry (table, first + ivec3 (0, 0, 1), share.xy), share.z);
}
