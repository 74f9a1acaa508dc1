#include "analysis/rig-warp.h"

#include "support/support.h"

#include <math.h>

static char *
finishing (const RigWarp *self, int seed, const char *name)
{
  g_autofree char *path = support_path (name);
  g_autofree char *quoted = g_shell_quote (path);

  return g_strdup_printf ("--pattern noise:type=gaussian:mean=1:stddev=%g:seed=%d %dx%d 3 --mul -d "
                          "half --compression none -o:scanline=1 %s",
                          self->grain, seed, self->width, self->height, quoted);
}

gboolean
rig_warp_write (const RigWarp *self)
{
  g_autofree char *sample = support_sample (self->sample);

  if (sample == NULL)
    return FALSE;

  g_autofree char *quoted = g_shell_quote (sample);
  g_autofree char *left = finishing (self, 1, "a.exr");
  g_autofree char *right = finishing (self, 2, "b.exr");
  /* Its own --rotate turns clockwise about the centre; the matrices multiply row vectors. */
  const double shrink = 1 - self->scale, angle = self->rotation * G_PI / 180,
               parallax = self->parallax * self->width;
  const double shift_x = self->scale * parallax + self->vertical_offset * sin (angle),
               shift_y = self->vertical_offset * cos (angle);
  g_autofree char *command = g_strdup_printf (
      "oiiotool %s --ch R,G,B --origin +0+0 --fullpixels --resize:filter=triangle %dx%d --dup %s "
      "--pop "
      "--warp:filter=blackman-harris:recompute_roi=1 %.9g,0,0,0,%.9g,0,%.9g,%.9g,1 "
      "--rotate:filter=blackman-harris %g --croptofull --mulc %.9g %s",
      quoted, self->width, self->height, left, self->scale, self->scale,
      shrink * self->width / 2 + shift_x, shrink * self->height / 2 + shift_y, self->rotation,
      exp2 (self->stops), right);
  g_auto (GStrv) argv = NULL;

  g_assert_true (g_shell_parse_argv (command, NULL, &argv, NULL));

  g_autoptr (SupportRun) run = support_run_argv ((const char *const *) argv);
  g_assert_cmpstr (run->err, ==, "");
  g_assert_cmpint (run->status, ==, 0);
  return TRUE;
}
