#pragma once

#include "app/look-choice.h"

/* A choice with its files read. */
typedef struct
{
  HsLookChoice choice;
  HsLook *look;          /* NULL if it changes nothing */
  HsLook *output;        /* what is left of it when it is switched off, or NULL */
  GArray *corrections;   /* the HsCdlEntry items of the CDL's file, or NULL */
  GPtrArray *config_box; /* counts the references to `config` */
  const HsConfigMenu *config;
} HsLookLoad;

typedef struct
{
  HsLookParts parts;
  HsLookChoice values;
  gboolean lenient; /* leave out what cannot be read, rather than fail */
  gboolean saves;   /* write the CDL's file before reading it */
  gboolean replaces;
} HsLookChange;

HsLookLoad hs_look_load_copy (const HsLookLoad *self);
void hs_look_load_clear (HsLookLoad *self);

/* Whether it touches no file, and takes no time. */
gboolean hs_look_change_is_quick (const HsLookChange *change);

/* On failure @self is as it was. @notes gets a sentence for each thing that had to be left out. */
gboolean hs_look_load_change (HsLookLoad *self, const HsLookChange *change, GPtrArray *notes,
                              GError **error);

/* The place of @display in the config, or -1. */
int32_t hs_look_load_find_display (const HsLookLoad *self, const char *display);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (HsLookLoad, hs_look_load_clear)
