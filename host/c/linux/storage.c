// A folder as storage. Each change is on the disk when it returns, and no link is followed.

#include <dirent.h>
#include <sys/stat.h>

#include "port.h"

// Gives -1 for a file that is not there.
static tickwork_status measure(part *folder, const char *name, int64_t *size_bytes) {
  struct stat file;
  *size_bytes = -1;
  if (fstatat(folder->descriptor, name, &file, AT_SYMLINK_NOFOLLOW) < 0)
    return errno == ENOENT ? TICKWORK_OK : failure(folder);
  *size_bytes = file.st_size;
  return S_ISREG(file.st_mode) ? TICKWORK_OK : TICKWORK_PERMISSION_DENIED;
}

static tickwork_status find_next(part *folder) {
  char *next = folder->call.read;
  int64_t size_bytes;
  DIR *listing = opendir(folder->path);
  if (!listing) return failure(folder);
  *next = 0;
  for (struct dirent *entry; (entry = readdir(listing));) {
    const char *name = entry->d_name;
    if (strcmp(name, folder->call.name) > 0 && (!*next || strcmp(name, next) < 0) &&
        tickwork_is_file_name(name) && measure(folder, name, &size_bytes) == TICKWORK_OK)
      strcpy(next, name);
  }
  closedir(listing);
  return TICKWORK_OK;
}

static bool move_bytes(int file, const arguments *call) {
  for (size_t done = 0, count = call->read_count + call->write_count; done < count;) {
    off_t offset = call->number + (off_t)done;
    ssize_t moved = call->read ? pread(file, (char *)call->read + done, count - done, offset)
                               : pwrite(file, call->write + done, count - done, offset);
    if (moved == 0) errno = EIO;
    if (moved <= 0) return false;
    done += (size_t)moved;
  }
  return true;
}

static tickwork_status use_file(part *folder, bool is_new) {
  const arguments *call = &folder->call;
  int flags = call->read ? O_RDONLY : O_WRONLY | (is_new ? O_CREAT | O_EXCL : 0);
  int file = openat(folder->descriptor, call->name, flags | O_NOFOLLOW | O_NONBLOCK, 0666);
  bool is_done = file >= 0 &&
                 (call->kind == TICKWORK_STORAGE_TRUNCATE ? ftruncate(file, call->number) == 0
                                                          : move_bytes(file, call)) &&
                 (call->read || fdatasync(file) == 0);
  tickwork_status status = is_done ? TICKWORK_OK : failure(folder);
  if (file >= 0) close(file);
  // Some file systems cannot flush a folder, and the change has been made either way.
  if (is_new) fsync(folder->descriptor);
  return status;
}

static tickwork_status serve(part *folder) {
  const arguments *call = &folder->call;
  int at = folder->descriptor;
  if (call->kind == TICKWORK_STORAGE_NEXT) return find_next(folder);
  int64_t size_bytes;
  tickwork_status status = measure(folder, call->name, &size_bytes);
  if (call->kind == TICKWORK_STORAGE_SIZE) *(int64_t *)call->read = size_bytes;
  if (call->kind == TICKWORK_STORAGE_SIZE || status != TICKWORK_OK) return status;
  if (size_bytes < 0) {
    if (call->kind == TICKWORK_STORAGE_WRITE && call->number == 0) return use_file(folder, true);
    return call->kind == TICKWORK_STORAGE_REMOVE ? TICKWORK_OK : TICKWORK_NOT_FOUND;
  }
  switch (call->kind) {
    case TICKWORK_STORAGE_READ:
      if (call->read_count == 0) return TICKWORK_OK;
      if (call->number + (int64_t)call->read_count > size_bytes) return TICKWORK_EMPTY;
      return use_file(folder, false);
    case TICKWORK_STORAGE_WRITE:
      return call->number > size_bytes ? TICKWORK_INVALID_ARGUMENT : use_file(folder, false);
    case TICKWORK_STORAGE_TRUNCATE:
      return call->number >= size_bytes ? TICKWORK_OK : use_file(folder, false);
    case TICKWORK_STORAGE_RENAME:
      if ((status = measure(folder, call->other_name, &size_bytes)) != TICKWORK_OK) return status;
      if (renameat(at, call->name, at, call->other_name) < 0) return failure(folder);
      break;
    default:
      if (unlinkat(at, call->name, 0) < 0) return failure(folder);
  }
  fsync(at);
  return TICKWORK_OK;
}

static tickwork_status ask(tickwork_device *device, tickwork_storage_call kind, const char *name,
                           const char *other_name, arguments call) {
  part *folder = device->context;
  folder->call = call;
  folder->call.kind = kind;
  strcpy(folder->call.name, name);
  strcpy(folder->call.other_name, other_name);
  return run_job(folder, serve);
}

static tickwork_status next(tickwork_device *device, const char *after, char *name) {
  return ask(device, TICKWORK_STORAGE_NEXT, after, "", (arguments){.read = name});
}

static tickwork_status size(tickwork_device *device, const char *name, int64_t *size_bytes) {
  return ask(device, TICKWORK_STORAGE_SIZE, name, "", (arguments){.read = size_bytes});
}

static tickwork_status read_at(tickwork_device *device, const char *name, int64_t offset,
                               uint8_t *bytes, size_t count) {
  arguments call = {.read = bytes, .read_count = count, .number = offset};
  return ask(device, TICKWORK_STORAGE_READ, name, "", call);
}

static tickwork_status write_at(tickwork_device *device, const char *name, int64_t offset,
                                const uint8_t *bytes, size_t count) {
  arguments call = {.write = bytes, .write_count = count, .number = offset};
  return ask(device, TICKWORK_STORAGE_WRITE, name, "", call);
}

static tickwork_status shorten(tickwork_device *device, const char *name, int64_t size_bytes) {
  return ask(device, TICKWORK_STORAGE_TRUNCATE, name, "", (arguments){.number = size_bytes});
}

static tickwork_status move(tickwork_device *device, const char *name, const char *to) {
  return ask(device, TICKWORK_STORAGE_RENAME, name, to, (arguments){0});
}

static tickwork_status erase(tickwork_device *device, const char *name) {
  return ask(device, TICKWORK_STORAGE_REMOVE, name, "", (arguments){0});
}

const char *open_folder(part *folder) {
  static const tickwork_storage driver = {next, size, read_at, write_at, shorten, move, erase};
  folder->device->storage = &driver;
  char *path = text_of("%s/", folder->path);
  for (char *slash = path; (slash = strchr(slash + 1, '/')); *slash = '/') {
    *slash = 0;
    if (mkdir(path, 0777) < 0 && access(path, F_OK) < 0) return "the folder cannot be made";
  }
  return (folder->descriptor = open(path, O_DIRECTORY)) < 0 ? strerror(errno) : NULL;
}
