#include "app/crowd.h"

static const HsRect room = { 0, 0, 400, 300 };

static void
assert_at (HsRect place, HsRect expected)
{
  g_assert_cmpmem (&place, sizeof place, &expected, sizeof expected);
}

static void
test_stays_where_free (void)
{
  HsCrowd crowd = { 0 };
  HsRect place = { 102, 280, 202, 300 };

  hs_crowd_take (&crowd, (HsRect){ 0, 280, 100, 300 });
  g_assert_true (hs_crowd_find_room (&crowd, room, 2, &place));
  assert_at (place, (HsRect){ 102, 280, 202, 300 });
}

static void
test_takes_shortest_way (void)
{
  HsCrowd crowd = { 0 };
  HsRect beside = { 190, 270, 290, 290 }, above = { 50, 270, 350, 290 };

  hs_crowd_take (&crowd, (HsRect){ 0, 280, 200, 300 });
  hs_crowd_take (&crowd, (HsRect){ 0, 258, 200, 278 });
  g_assert_true (hs_crowd_find_room (&crowd, room, 2, &beside));
  assert_at (beside, (HsRect){ 202, 270, 302, 290 });
  /* Down would be shorter, but leaves the room. */
  g_assert_true (hs_crowd_find_room (&crowd, room, 2, &above));
  assert_at (above, (HsRect){ 50, 236, 350, 256 });
}

static void
test_no_room (void)
{
  HsCrowd crowd = { 0 };
  HsRect place = { 0, 0, 250, 200 };

  for (size_t i = 0; i <= HS_CROWD_SIZE; i++)
    hs_crowd_take (&crowd, (HsRect){ 190, 140, 210, 160 });
  g_assert_false (hs_crowd_find_room (&crowd, room, 2, &place));
  assert_at (place, (HsRect){ 0, 0, 250, 200 });
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/app/crowd/stays-where-free", test_stays_where_free);
  g_test_add_func ("/app/crowd/takes-shortest-way", test_takes_shortest_way);
  g_test_add_func ("/app/crowd/no-room", test_no_room);
  return g_test_run ();
}
