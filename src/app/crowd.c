#include "app/crowd.h"

void
hs_crowd_take (HsCrowd *self, HsRect place)
{
  if (self->count < HS_CROWD_SIZE)
    self->taken[self->count++] = place;
}

static gboolean
is_free (const HsCrowd *self, HsRect place, double gap)
{
  for (const HsRect *other = self->taken; other < self->taken + self->count; other++)
    if (place.left < other->right + gap && place.right > other->left - gap
        && place.top < other->bottom + gap && place.bottom > other->top - gap)
      return FALSE;
  return TRUE;
}

gboolean
hs_crowd_find_room (const HsCrowd *self, HsRect room, double gap, HsRect *place)
{
  if (is_free (self, *place, gap))
    return TRUE;

  const HsRect wanted = *place;
  const double width = wanted.right - wanted.left, height = wanted.bottom - wanted.top;
  /* Along each axis the nearest free place has either not moved, or touches something. */
  HsPoint stops[2 * HS_CROWD_SIZE + 1] = { { wanted.left, wanted.top } };
  size_t n_stops = 1;
  double least = INFINITY;

  for (const HsRect *other = self->taken; other < self->taken + self->count; other++)
    {
      stops[n_stops++] =
          (HsPoint){ floor (other->left - gap - width), floor (other->top - gap - height) };
      stops[n_stops++] = (HsPoint){ ceil (other->right + gap), ceil (other->bottom + gap) };
    }
  for (size_t i = 0; i < n_stops; i++)
    for (size_t j = 0; j < n_stops; j++)
      {
        const HsRect moved = { stops[i].x, stops[j].y, stops[i].x + width, stops[j].y + height };
        const double distance = fabs (moved.left - wanted.left) + fabs (moved.top - wanted.top);

        if (distance < least && moved.left >= room.left && moved.right <= room.right
            && moved.top >= room.top && moved.bottom <= room.bottom && is_free (self, moved, gap))
          {
            least = distance;
            *place = moved;
          }
      }
  return isfinite (least);
}
