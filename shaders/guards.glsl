/* Comes before OpenColorIO's code, which takes the root of a sum that rounds below zero near grey,
 * and the hue of grey itself. GLSL leaves both undefined. */

float
guarded_sqrt (float x)
{
  return sqrt (max (x, 0.0));
}
vec3
guarded_sqrt (vec3 x)
{
  return sqrt (max (x, 0.0));
}
vec4
guarded_sqrt (vec4 x)
{
  return sqrt (max (x, 0.0));
}

float
guarded_atan (float y, float x)
{
  return atan (y, abs (x) + abs (y) < 1e-30 ? 1.0 : x);
}

#define sqrt guarded_sqrt
#define atan guarded_atan
