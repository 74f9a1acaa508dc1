#include "app/screen-reader.h"

#include "app/desktop.h"

#define REGISTRY "org.a11y.atspi.Registry"
#define ACCESSIBLE "org.a11y.atspi.Accessible"
#define ROOT "/org/a11y/atspi/accessible/root"
#define PATIENCE_MS 45000
#define MAX_UNANSWERED 100 /* the bus allows 128 */
#define IN_WINDOW 1        /* of AtspiCoordType */

/* Of AtspiStateType. */
enum
{
  STATE_FOCUSABLE = 11,
  STATE_SENSITIVE = 24,
};

static GTestDBus *daemon_of_test;
static GDBusConnection *bus;
static char *program; /* its name on the bus */
static char *focus;

/* All that GTK asks of the registry is to be embedded in the desktop. */
static void
on_embed (GDBusConnection *connection, const char *sender, const char *path, const char *interface,
          const char *method, GVariant *parameters, GDBusMethodInvocation *invocation, void *unused)
{
  g_free (program);
  program = g_strdup (sender);
  g_dbus_method_invocation_return_value (invocation, g_variant_new ("((so))", REGISTRY, ROOT));
}

static void
on_state_changed (GDBusConnection *connection, const char *sender, const char *path,
                  const char *interface, const char *name, GVariant *parameters, void *unused)
{
  int32_t focused;

  g_variant_get_child (parameters, 1, "i", &focused);
  if (focused || g_strcmp0 (focus, path) == 0)
    {
      g_free (focus);
      focus = focused ? g_strdup (path) : NULL;
    }
}

static GVariant *
call (const char *name, const char *path, const char *interface, const char *method,
      GVariant *parameters)
{
  g_autoptr (GError) error = NULL;
  GVariant *reply = g_dbus_connection_call_sync (bus, name, path, interface, method, parameters,
                                                 NULL, 0, PATIENCE_MS, NULL, &error);

  g_assert_no_error (error);
  return reply;
}

void
reader_start (void)
{
  static const GDBusInterfaceVTable methods = { on_embed };
  g_autoptr (GDBusNodeInfo) socket = g_dbus_node_info_new_for_xml (
      "<node><interface name='org.a11y.atspi.Socket'><method name='Embed'>"
      "<arg direction='in' type='(so)'/><arg direction='out' type='(so)'/>"
      "</method></interface></node>",
      NULL);
  g_autoptr (GError) error = NULL;

  daemon_of_test = g_test_dbus_new (G_TEST_DBUS_NONE);
  g_test_dbus_up (daemon_of_test);
  bus =
      g_dbus_connection_new_for_address_sync (g_test_dbus_get_bus_address (daemon_of_test),
                                              G_DBUS_CONNECTION_FLAGS_AUTHENTICATION_CLIENT
                                                  | G_DBUS_CONNECTION_FLAGS_MESSAGE_BUS_CONNECTION,
                                              NULL, NULL, &error);
  g_assert_no_error (error);
  g_dbus_connection_register_object (bus, ROOT, socket->interfaces[0], &methods, NULL, NULL, NULL);
  g_dbus_connection_signal_subscribe (bus, NULL, "org.a11y.atspi.Event.Object", "StateChanged",
                                      NULL, "focused", 0, on_state_changed, NULL, NULL);
  g_variant_unref (call ("org.freedesktop.DBus", "/org/freedesktop/DBus", "org.freedesktop.DBus",
                         "RequestName", g_variant_new ("(su)", REGISTRY, 0)));
}

void
reader_stop (void)
{
  g_dbus_connection_close_sync (bus, NULL, NULL);
  g_clear_object (&bus);
  while (g_main_context_iteration (NULL, FALSE))
    continue;
  g_test_dbus_down (daemon_of_test);
  g_clear_object (&daemon_of_test);
  g_clear_pointer (&program, g_free);
  g_clear_pointer (&focus, g_free);
}

GSubprocess *
reader_launch (const char *const *argv)
{
  const char *address = g_test_dbus_get_bus_address (daemon_of_test);
  g_autofree char *for_access = g_strconcat ("AT_SPI_BUS_ADDRESS=", address, NULL);
  g_autofree char *for_actions = g_strconcat ("DBUS_SESSION_BUS_ADDRESS=", address, NULL);
  GSubprocess *launched =
      desktop_launch (argv, (const char *[]){ "GTK_A11Y=atspi", for_access, for_actions, NULL });

  g_clear_pointer (&program, g_free);
  for (const int64_t since = g_get_monotonic_time (); g_atomic_pointer_get (&program) == NULL;)
    if (!g_main_context_iteration (NULL, FALSE))
      desktop_keep_waiting (since, "the program to reach the registry");
  return launched;
}

/* Many questions are asked at once, since a window has hundreds of objects. */
typedef struct
{
  Spoken *object;
  const char *interface;
  const char *method;
  GVariant *parameters;
  void (*take) (Spoken *object, GVariant *reply);
} Question;

static GQueue unasked;
static uint32_t n_unanswered;

static void
on_answered (GObject *connection, GAsyncResult *result, void *data)
{
  g_autofree Question *question = data;
  g_autoptr (GError) error = NULL;
  g_autoptr (GVariant) reply = g_dbus_connection_call_finish (bus, result, &error);

  /* An object may have gone meanwhile, or have no place on the screen to tell of. */
  if (!g_error_matches (error, G_DBUS_ERROR, G_DBUS_ERROR_UNKNOWN_METHOD))
    g_assert_no_error (error);
  question->take (question->object, reply);
  n_unanswered--;
}

static void
ask (Spoken *object, const char *interface, const char *method, GVariant *parameters,
     void (*take) (Spoken *, GVariant *))
{
  const Question question = { object, interface, method, parameters, take };
  g_queue_push_tail (&unasked, g_memdup2 (&question, sizeof question));
}

static void
await_answers (void)
{
  while (n_unanswered > 0 || unasked.length > 0)
    {
      Question *next = n_unanswered < MAX_UNANSWERED ? g_queue_pop_head (&unasked) : NULL;

      if (next == NULL)
        {
          g_main_context_iteration (NULL, TRUE);
          continue;
        }
      n_unanswered++;
      g_dbus_connection_call (bus, program, next->object->path, next->interface, next->method,
                              next->parameters, NULL, 0, PATIENCE_MS, NULL, on_answered, next);
    }
}

static void
replace (char **field, GVariant *holder)
{
  g_autoptr (GVariant) child = holder != NULL ? g_variant_get_child_value (holder, 0) : NULL;

  if (child != NULL && g_variant_is_container (child))
    replace (field, child);
  else if (child != NULL)
    {
      g_free (*field);
      *field = g_variant_dup_string (child, NULL);
    }
}

static void
take_role (Spoken *self, GVariant *reply)
{
  replace (&self->role, reply);
}

static void
take_name (Spoken *self, GVariant *reply)
{
  replace (&self->name, reply);
}

static void
take_state (Spoken *self, GVariant *reply)
{
  g_autoptr (GVariant) words = reply != NULL ? g_variant_get_child_value (reply, 0) : NULL;
  uint32_t states = 0;

  if (words != NULL)
    g_variant_get_child (words, 0, "u", &states);
  self->focusable = (states >> STATE_FOCUSABLE & 1) != 0;
  self->sensitive = (states >> STATE_SENSITIVE & 1) != 0;
}

static Spoken *
spoken_new (const char *path, Spoken *parent)
{
  Spoken *self = g_new (Spoken, 1);

  *self = (Spoken){ .path = g_strdup (path),
                    .role = g_strdup (""),
                    .name = g_strdup (""),
                    .parent = parent,
                    .children = g_ptr_array_new_with_free_func ((GDestroyNotify) spoken_free) };
  return self;
}

static void take_extents (Spoken *self, GVariant *reply);

static void
take_children (Spoken *self, GVariant *reply)
{
  g_autoptr (GVariantIter) each = NULL;
  const char *path;

  if (reply == NULL)
    return;
  g_variant_get (reply, "(a(so))", &each);
  while (g_variant_iter_next (each, "(&s&o)", NULL, &path))
    {
      Spoken *child = spoken_new (path, self);

      g_ptr_array_add (self->children, child);
      ask (child, "org.a11y.atspi.Component", "GetExtents", g_variant_new ("(u)", IN_WINDOW),
           take_extents);
    }
}

static void
describe (Spoken *self)
{
  ask (self, ACCESSIBLE, "GetRoleName", NULL, take_role);
  ask (self, ACCESSIBLE, "GetState", NULL, take_state);
  ask (self, "org.freedesktop.DBus.Properties", "Get", g_variant_new ("(ss)", ACCESSIBLE, "Name"),
       take_name);
  ask (self, ACCESSIBLE, "GetChildren", NULL, take_children);
}

/* GTK lists the pages of a stack that it has never shown, but gives them no size. */
static void
take_extents (Spoken *self, GVariant *reply)
{
  int32_t width = 1, height = 1;

  if (reply != NULL)
    g_variant_get (reply, "((iiii))", NULL, NULL, &width, &height);
  if (width > 0 || height > 0)
    describe (self);
}

static Spoken *
read_from (const char *path)
{
  Spoken *self = spoken_new (path, NULL);

  describe (self);
  await_answers ();
  return self;
}

Spoken *
reader_read (void)
{
  return read_from (ROOT);
}

static GVariant *
list_windows (void)
{
  g_autoptr (GVariant) reply = call (program, ROOT, ACCESSIBLE, "GetChildren", NULL);
  return g_variant_get_child_value (reply, 0);
}

size_t
reader_count_windows (void)
{
  g_autoptr (GVariant) windows = list_windows ();
  return g_variant_n_children (windows);
}

Spoken *
reader_read_dialog (void)
{
  g_autoptr (GVariant) windows = list_windows ();
  const char *path;

  g_assert_cmpuint (g_variant_n_children (windows), ==, 2);
  g_variant_get_child (windows, 1, "(&s&o)", NULL, &path);
  return read_from (path);
}

void
spoken_free (Spoken *self)
{
  g_ptr_array_unref (self->children);
  g_free (self->path);
  g_free (self->role);
  g_free (self->name);
  g_free (self);
}

GPtrArray *
spoken_list (Spoken *self)
{
  GPtrArray *all = g_ptr_array_new ();

  g_ptr_array_add (all, self);
  for (guint i = 0; i < self->children->len; i++)
    g_ptr_array_extend_and_steal (all, spoken_list (self->children->pdata[i]));
  return all;
}

void
reader_press (const Spoken *control)
{
  g_autoptr (GVariant) reply =
      call (program, control->path, "org.a11y.atspi.Action", "DoAction", g_variant_new ("(i)", 0));
  g_assert_nonnull (reply);
}

/* The program joins the bus a second time, as its session's, and takes no name there. */
static char *
find_actions (void)
{
  g_autoptr (GVariant) reply = call ("org.freedesktop.DBus", "/org/freedesktop/DBus",
                                     "org.freedesktop.DBus", "ListNames", NULL);
  g_autofree const char **names = NULL;

  g_variant_get (reply, "(^a&s)", &names);
  for (const char **name = names; *name != NULL; name++)
    if (g_dbus_is_unique_name (*name) && strcmp (*name, program) != 0
        && strcmp (*name, g_dbus_connection_get_unique_name (bus)) != 0)
      return g_strdup (*name);
  g_assert_not_reached ();
}

void
reader_activate (const char *action)
{
  g_autofree char *name = NULL;
  g_autoptr (GVariant) target = NULL;

  g_assert_true (g_action_parse_detailed_name (action, &name, &target, NULL));

  g_autofree char *owner = find_actions ();
  GVariant *boxed = target != NULL ? g_variant_new_variant (target) : NULL;
  g_autoptr (GVariant) reply = call (
      owner, "/io/github/halfstop/Halfstop/window/1", "org.gtk.Actions", "Activate",
      g_variant_new ("(s@ava{sv})", name,
                     g_variant_new_array (G_VARIANT_TYPE_VARIANT, &boxed, boxed != NULL), NULL));
  g_assert_nonnull (reply);
}

const char *
reader_focus (void)
{
  while (g_main_context_iteration (NULL, FALSE))
    continue;
  return focus;
}
