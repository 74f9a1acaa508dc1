#include "base/replace.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <sys/file.h>
#include <sys/xattr.h>
#include <unistd.h>

#define COPY_BLOCK ((size_t) 1 << 20)
#define STREAM_BLOCK ((uint64_t) 8 << 20)
#define MAX_LINK_DEPTH 40
#define MAX_XATTR_BYTES 65536 /* Linux's limit for a list of names and for a value */
#define ACCESS_ACL "system.posix_acl_access"

struct HsReplacement
{
  char *target; /* with symbolic links resolved */
  char *folder;
  char *temporary;   /* NULL while the new file has no name */
  char *chosen_name; /* for `temporary`, or NULL */
  int fd;
  HsSource *old; /* NULL if there is no old file */
  struct stat old_status;
  uint64_t unflushed; /* bytes streamed since the disk was last started */
};

/* Unlike realpath(), this also follows a link whose target does not exist yet. */
static char *
follow_links (const char *path)
{
  char *current = g_strdup (path);

  for (int32_t depth = 0; depth < MAX_LINK_DEPTH; depth++)
    {
      g_autofree char *link = g_file_read_link (current, NULL);
      if (link == NULL)
        break;
      g_autofree char *folder = g_path_get_dirname (current);
      g_free (current);
      current = g_path_is_absolute (link) ? g_strdup (link) : g_build_filename (folder, link, NULL);
    }
  return current;
}

static char *
temporary_name (const HsReplacement *self)
{
  if (self->chosen_name != NULL)
    return g_build_filename (self->folder, self->chosen_name, NULL);
  return g_strdup_printf ("%s/.halfstop-%08x%08x.tmp", self->folder, g_random_int (),
                          g_random_int ());
}

static gboolean
fail_exists (GError **error)
{
  return hs_fail (error, HS_ERROR_EXISTS, _ ("a file of this name exists already"));
}

/* A rename would ignore the file's own protection, and so would root. */
static gboolean
check_mode (const struct stat *status, GError **error)
{
  return (status->st_mode & (S_IWUSR | S_IWGRP | S_IWOTH)) != 0
         || hs_fail (error, HS_ERROR_IO, _ ("the file is read-only"));
}

/* Two saves at once could both pass the last check, and one edit would vanish. */
static gboolean
lock (int fd, GError **error)
{
  return flock (fd, LOCK_EX | LOCK_NB) == 0 || errno != EWOULDBLOCK
         || hs_fail (error, HS_ERROR_IO, _ ("another program has locked the file"));
}

HsSource *
hs_source_open_for_patching (const char *path, GError **error)
{
  g_autoptr (HsSource) self = g_new0 (HsSource, 1);
  struct stat status, named;

  self->fd = -1;
  if (stat (path, &named) == 0 && !check_mode (&named, error))
    return NULL;
  self->fd = open (path, O_RDWR | O_CLOEXEC | O_NONBLOCK | O_NOCTTY);
  if (self->fd >= 0 && !lock (self->fd, error))
    return NULL;
  if (self->fd < 0 || fstat (self->fd, &status) != 0 || stat (path, &named) != 0)
    {
      hs_fail_errno (error, _ ("cannot write the file"));
      return NULL;
    }
  /* A save may have renamed another file over it before the lock was ours. */
  if (!S_ISREG (status.st_mode) || status.st_dev != named.st_dev || status.st_ino != named.st_ino)
    {
      hs_fail_changed_on_disk (error);
      return NULL;
    }
  self->stamp = hs_stamp_from_stat (&status);
  return g_steal_pointer (&self);
}

gboolean
hs_write_at (int fd, uint64_t offset, const void *data, size_t size, GError **error)
{
  for (size_t done = 0; done < size;)
    {
      const ssize_t count =
          pwrite (fd, (const uint8_t *) data + done, size - done, (off_t) (offset + done));
      if (count < 0 && errno != EINTR)
        return hs_fail_errno (error, _ ("cannot write the file"));
      done += (size_t) MAX (count, 0);
    }
  return TRUE;
}

static gboolean
claim_old_file (HsReplacement *self, HsReplaceMode mode, GError **error)
{
  if (stat (self->target, &self->old_status) != 0)
    return errno == ENOENT || hs_fail_errno (error, _ ("cannot write the file"));
  if (mode == HS_REPLACE_NEW_FILE)
    return fail_exists (error);

  const HsStamp stamp = hs_stamp_from_stat (&self->old_status);
  self->old = hs_source_reopen (self->target, &stamp, error);
  if (self->old == NULL || !check_mode (&self->old_status, error))
    return FALSE;
  if (access (self->target, W_OK) != 0)
    return hs_fail_errno (error, _ ("cannot write the file"));
  return lock (self->old->fd, error);
}

static gboolean
create_new_file (HsReplacement *self, GError **error)
{
  const mode_t mode = self->old != NULL ? 0600 : 0666;

  /* A nameless file disappears if we are killed. Cards (FAT, exFAT) cannot make one. */
  if (access ("/proc/self/fd", X_OK) == 0)
    self->fd = open (self->folder, O_TMPFILE | O_WRONLY | O_CLOEXEC, mode);
  if (self->fd >= 0)
    return TRUE;

  g_autofree char *name = temporary_name (self);
  self->fd = open (name, O_CREAT | O_EXCL | O_WRONLY | O_CLOEXEC, mode);
  if (self->fd < 0)
    return hs_fail_errno (error, _ ("cannot write in the file’s folder"));
  self->temporary = g_steal_pointer (&name);
  return TRUE;
}

static HsReplacement *
claim (const char *path, HsReplaceMode mode, GError **error)
{
  g_autoptr (HsReplacement) self = g_new0 (HsReplacement, 1);

  self->fd = -1;
  self->target = follow_links (path);
  self->folder = g_path_get_dirname (self->target);
  return claim_old_file (self, mode, error) ? g_steal_pointer (&self) : NULL;
}

HsReplacement *
hs_replacement_begin (const char *path, HsReplaceMode mode, GError **error)
{
  g_autoptr (HsReplacement) self = claim (path, mode, error);

  return self != NULL && create_new_file (self, error) ? g_steal_pointer (&self) : NULL;
}

HsReplacement *
hs_replacement_begin_named (const char *path, const char *temporary, GError **error)
{
  g_autoptr (HsReplacement) self = claim (path, HS_REPLACE_ANY_FILE, error);

  if (self == NULL)
    return NULL;
  if (self->old == NULL)
    {
      hs_fail_changed_on_disk (error);
      return NULL;
    }
  self->chosen_name = g_strdup (temporary);
  return create_new_file (self, error) ? g_steal_pointer (&self) : NULL;
}

gboolean
hs_patching_check (const char *path, GError **error)
{
  g_autoptr (HsReplacement) self = claim (path, HS_REPLACE_ANY_FILE, error);
  return self != NULL;
}

const HsSource *
hs_replacement_old (const HsReplacement *self)
{
  return self->old;
}

gboolean
hs_replacement_check (const char *path, HsReplaceMode mode, uint64_t *other_links, GError **error)
{
  g_autoptr (HsReplacement) self = claim (path, mode, error);

  if (self == NULL)
    return FALSE;
  *other_links = hs_replacement_other_links (self);
  return access (self->folder, W_OK | X_OK) == 0
         || hs_fail_errno (error, _ ("cannot write in the file’s folder"));
}

uint64_t
hs_replacement_other_links (const HsReplacement *self)
{
  return self->old != NULL && self->old_status.st_nlink > 1 ? self->old_status.st_nlink - 1 : 0;
}

gboolean
hs_replacement_write (HsReplacement *self, const void *data, size_t size, GError **error)
{
  for (size_t done = 0; done < size;)
    {
      const ssize_t count = write (self->fd, (const uint8_t *) data + done, size - done);
      if (count < 0 && errno != EINTR)
        return hs_fail_errno (error, _ ("cannot write the file"));
      done += (size_t) MAX (count, 0);
    }
  return TRUE;
}

/* Returns how far it came. Plain reads and writes then do the rest, or tell which side failed. */
static uint64_t
copy_in_kernel (const HsReplacement *self, const HsSource *source, uint64_t offset, uint64_t end)
{
  off64_t at = (off64_t) (source->origin + offset);

  for (; offset < end; offset = (uint64_t) at - source->origin)
    if (copy_file_range (source->fd, &at, self->fd, NULL, end - offset, 0) <= 0)
      break;
  return offset;
}

static gboolean
copy_range (HsReplacement *self, const HsSource *source, uint64_t offset, uint64_t end,
            GError **error)
{
  offset = copy_in_kernel (self, source, offset, end);

  g_autofree uint8_t *block = offset < end ? g_malloc (COPY_BLOCK) : NULL;
  for (; offset < end; offset += COPY_BLOCK)
    {
      const size_t size = MIN (end - offset, COPY_BLOCK);
      if (!hs_source_read (source, offset, block, size, error)
          || !hs_replacement_write (self, block, size, error))
        return FALSE;
    }
  return TRUE;
}

static gboolean
check_unchanged (const HsSource *source, GError **error)
{
  struct stat status;

  if (fstat (source->fd, &status) != 0)
    return hs_fail_errno (error, _ ("cannot read the file"));

  HsStamp now = hs_stamp_from_stat (&status);
  /* A window's stamp has the window's size. */
  if (source->origin > 0 && now.size >= source->origin + source->stamp.size)
    now.size = source->stamp.size;
  return hs_stamp_equal (&now, &source->stamp) || hs_fail_changed_on_disk (error);
}

gboolean
hs_replacement_copy (HsReplacement *self, const HsSource *source, uint64_t offset, GError **error)
{
  return copy_range (self, source, offset, source->stamp.size, error)
         && check_unchanged (source, error);
}

gboolean
hs_replacement_stream (HsReplacement *self, const HsSource *source, uint64_t offset, uint64_t size,
                       GCancellable *cancellable, GError **error)
{
  if (hs_source_available (source, offset, size) < size)
    return hs_fail_changed_on_disk (error);
  /* Only a hint: it spares ext4 the booking of each block, and a write tells of a full disk. */
  if (size >= STREAM_BLOCK)
    fallocate (self->fd, FALLOC_FL_KEEP_SIZE, lseek (self->fd, 0, SEEK_CUR), (off_t) size);
  for (const uint64_t end = offset + size; offset < end; offset += STREAM_BLOCK)
    {
      const uint64_t count = MIN (end - offset, STREAM_BLOCK);

      if (g_cancellable_set_error_if_cancelled (cancellable, error)
          || !copy_range (self, source, offset, offset + count, error))
        return FALSE;
      self->unflushed += count;
      if (self->unflushed >= STREAM_BLOCK)
        {
          hs_replacement_start_flush (self);
          self->unflushed = 0;
        }
    }
  return check_unchanged (source, error);
}

/* As far as the file system and our privileges allow. Access lists are among these. */
static void
copy_extended_attributes (int from, int to)
{
  g_autofree char *names = g_malloc (MAX_XATTR_BYTES);
  g_autofree char *value = g_malloc (MAX_XATTR_BYTES);
  const ssize_t length = flistxattr (from, names, MAX_XATTR_BYTES);

  fremovexattr (to, ACCESS_ACL); /* inherited from the folder */
  for (ssize_t at = 0; at < length; at += (ssize_t) strlen (names + at) + 1)
    {
      const ssize_t size = fgetxattr (from, names + at, value, MAX_XATTR_BYTES);
      if (size >= 0)
        fsetxattr (to, names + at, value, (size_t) size, 0);
    }
}

static gboolean
copy_permissions (const HsReplacement *self, GError **error)
{
  const struct stat *old = &self->old_status;
  struct stat now;

  copy_extended_attributes (self->old->fd, self->fd);
  /* Only root may give a file away; a member of its group can still keep that. */
  if (fchown (self->fd, old->st_uid, old->st_gid) != 0
      && fchown (self->fd, (uid_t) -1, old->st_gid) != 0)
    g_debug ("%s changes its group", self->target);
  /* Cards fix the mode when they are mounted, and refuse to set it. */
  if (fstat (self->fd, &now) == 0 && now.st_mode == old->st_mode)
    return TRUE;
  return fchmod (self->fd, old->st_mode & 07777) == 0 || errno == ENOTSUP
         || hs_fail_errno (error, _ ("cannot keep the file’s permissions"));
}

static gboolean
flush_and_name (HsReplacement *self, GError **error)
{
  if (fsync (self->fd) != 0)
    return hs_fail_errno (error, _ ("cannot write the file"));
  if (self->temporary == NULL)
    {
      g_autofree char *open_file = g_strdup_printf ("/proc/self/fd/%d", self->fd);
      g_autofree char *name = temporary_name (self);
      if (linkat (AT_FDCWD, open_file, AT_FDCWD, name, AT_SYMLINK_FOLLOW) != 0)
        return hs_fail_errno (error, _ ("cannot write in the file’s folder"));
      self->temporary = g_steal_pointer (&name);
    }
  /* Network file systems report a full disk as late as this. */
  const int fd = self->fd;
  self->fd = -1;
  return close (fd) == 0 || hs_fail_errno (error, _ ("cannot write the file"));
}

static gboolean
move_into_place (const HsReplacement *self, GError **error)
{
  struct stat status;

  if (self->old == NULL)
    {
      if (renameat2 (AT_FDCWD, self->temporary, AT_FDCWD, self->target, RENAME_NOREPLACE) == 0)
        return TRUE;
      /* Either the name is taken, or the file system does not know the flag. */
      if (lstat (self->target, &status) == 0)
        return fail_exists (error);
    }
  else
    {
      if (stat (self->target, &status) != 0)
        return hs_fail_errno (error, _ ("cannot replace the file"));
      const HsStamp now = hs_stamp_from_stat (&status);
      if (!hs_stamp_equal (&now, &self->old->stamp))
        return hs_fail_changed_on_disk (error);
    }
  return rename (self->temporary, self->target) == 0
         || hs_fail_errno (error, _ ("cannot replace the file"));
}

void
hs_replacement_set_time (HsReplacement *self, struct timespec modified)
{
  futimens (self->fd, (const struct timespec[]){ { .tv_nsec = UTIME_OMIT }, modified });
}

void
hs_replacement_start_flush (HsReplacement *self)
{
  sync_file_range (self->fd, 0, 0, SYNC_FILE_RANGE_WRITE);
}

gboolean
hs_replacement_rename (HsReplacement *self, GError **error)
{
  if ((self->old != NULL && !copy_permissions (self, error)) || !flush_and_name (self, error)
      || !move_into_place (self, error))
    return FALSE;
  g_clear_pointer (&self->temporary, g_free);
  return TRUE;
}

gboolean
hs_folder_flush (const char *folder, GError **error)
{
  const int fd = open (folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
  /* Some network file systems have no such flush. */
  const gboolean flushed = (fd >= 0 && (fsync (fd) == 0 || errno == EINVAL))
                           || hs_fail_errno (error, _ ("cannot write in the file’s folder"));

  if (fd >= 0)
    close (fd);
  return flushed;
}

gboolean
hs_replacement_commit (HsReplacement *self, GError **error)
{
  if (!hs_replacement_rename (self, error))
    return FALSE;
  /* The file is whole under its name either way; this only makes the rename outlast a power cut. */
  hs_folder_flush (self->folder, NULL);
  return TRUE;
}

void
hs_replacement_free (HsReplacement *self)
{
  if (self->fd >= 0)
    close (self->fd);
  if (self->temporary != NULL)
    unlink (self->temporary);
  g_clear_pointer (&self->old, hs_source_free);
  g_free (self->temporary);
  g_free (self->chosen_name);
  g_free (self->folder);
  g_free (self->target);
  g_free (self);
}
