#include "app/screen.h"

#ifdef GDK_WINDOWING_X11
#include <gdk/x11/gdkx.h>
#endif

static HsPoint
surface_origin (GdkSurface *surface)
{
#ifdef GDK_WINDOWING_X11
  GdkDisplay *display = gdk_surface_get_display (surface);
  GdkMonitor *monitor =
      GDK_IS_X11_SURFACE (surface) ? gdk_display_get_monitor_at_surface (display, surface) : NULL;
  GdkRectangle geometry;
  Window child;
  int x, y;

  if (monitor != NULL
      && XTranslateCoordinates (gdk_x11_display_get_xdisplay (display),
                                gdk_x11_surface_get_xid (surface),
                                gdk_x11_display_get_xrootwindow (display), 0, 0, &x, &y, &child))
    {
      const int scale = gdk_monitor_get_scale_factor (monitor);

      gdk_monitor_get_geometry (monitor, &geometry);
      return (HsPoint){ x - geometry.x * scale, y - geometry.y * scale };
    }
#endif
  return (HsPoint){ 0, 0 };
}

HsPoint
hs_screen_origin (GtkWidget *widget)
{
  GtkNative *native = gtk_widget_get_native (widget);
  const double scale = gtk_widget_get_scale_factor (widget);
  HsPoint in_window, window;

  if (!gtk_widget_get_mapped (widget)
      || !gtk_widget_translate_coordinates (widget, GTK_WIDGET (native), 0, 0, &in_window.x,
                                            &in_window.y))
    return (HsPoint){ 0, 0 };
  gtk_native_get_surface_transform (native, &window.x, &window.y);

  const HsPoint surface = surface_origin (gtk_native_get_surface (native));
  return (HsPoint){ round (surface.x + (window.x + in_window.x) * scale),
                    round (surface.y + (window.y + in_window.y) * scale) };
}
