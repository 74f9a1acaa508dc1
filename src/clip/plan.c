#include "clip/plan.h"

/* While paused, one frame behind is read for this many ahead, for stepping back. */
#define AHEAD_FOR_EACH_BEHIND 3
#define MOST_BEHIND 24

typedef struct
{
  const HsClip *clip;
  GArray *numbers;
  GHashTable *taken; /* of indices */
  size_t capacity;
} Plan;

static void
add (Plan *plan, int64_t index)
{
  if (index < 0 || index >= hs_clip_length (plan->clip) || plan->numbers->len >= plan->capacity
      || !g_hash_table_add (plan->taken, GUINT_TO_POINTER ((uint32_t) index + 1)))
    return;

  const int64_t number = hs_clip_number (plan->clip, (uint32_t) index);
  g_array_append_val (plan->numbers, number);
}

GArray *
hs_plan_new (const HsClip *clip, const HsAim *aim, size_t capacity)
{
  g_autoptr (GHashTable) taken = g_hash_table_new (NULL, NULL);
  Plan plan = { clip, g_array_new (FALSE, FALSE, sizeof (int64_t)), taken,
                aim->read_ahead ? capacity : 1 };
  const int64_t direction = aim->course.stride > 0 ? 1 : -1;
  int64_t number = aim->playing ? aim->load_from : aim->number;
  const int64_t here = hs_course_source (&aim->course, clip, number);
  uint32_t laps = 0;

  add (&plan, here);
  for (int64_t step = 0; laps < 2 && plan.numbers->len < plan.capacity; step++)
    {
      const int64_t before = number;
      const int64_t near = step / AHEAD_FOR_EACH_BEHIND + 1;

      /* Steps by hand heed neither the in and out points nor the loop. */
      if (!aim->playing && step == 0)
        add (&plan, here + direction);
      if (!aim->playing && near <= MOST_BEHIND)
        add (&plan, here - near * direction);
      if (hs_course_advance (&aim->course, clip, &number))
        add (&plan, hs_course_source (&aim->course, clip, number));
      else if (aim->playing || near > MOST_BEHIND)
        break;
      laps += aim->course.loop && (number - before) * direction <= 0;
    }
  return plan.numbers;
}
