// A thread for each device whose calls can block, so that only the task that asked has to wait.

#include <pthread.h>
#include <signal.h>

#include "port.h"

static void *work(void *context) {
  for (part *own = context;;) {
    if (sem_wait(&own->has_job) != 0) continue;
    tickwork_status status = own->job(own);
    own->is_working = false;
    tickwork_complete(own->device, status);
  }
  return NULL;
}

void start_worker(part *own) {
  // Signals go to the main thread, and so never cut a transfer short.
  sigset_t all, before;
  sigfillset(&all);
  pthread_sigmask(SIG_BLOCK, &all, &before);
  pthread_t thread;
  if (sem_init(&own->has_job, 0, 0) != 0 || pthread_create(&thread, NULL, work, own) != 0) {
    fprintf(stderr, "error: cannot start a thread for \"%s\"\n", own->device->name);
    exit(1);
  }
  pthread_detach(thread);
  pthread_sigmask(SIG_SETMASK, &before, NULL);
}

tickwork_status run_job(part *own, tickwork_status (*job)(part *)) {
  own->job = job;
  own->is_working = true;
  sem_post(&own->has_job);
  return TICKWORK_PENDING;
}

tickwork_status failure(part *own) {
  int error = errno;
  if (!own->has_warned) fprintf(stderr, "warning: %s: %s: %m\n", own->device->name, own->path);
  own->has_warned = true;
  switch (errno = error) {
    case ENODEV:
    case ESHUTDOWN: return TICKWORK_DISCONNECTED;
    case ETIMEDOUT: return TICKWORK_BUS_TIMEOUT;
    case EMSGSIZE: return TICKWORK_TOO_LARGE;
    case EINVAL:
    case ENOTTY:
    case ENOTSUP: return TICKWORK_UNSUPPORTED;
    case EBUSY: return TICKWORK_BUSY;
    case ENOSPC:
    case EDQUOT:
    case EFBIG: return TICKWORK_FULL;
    case ENOENT: return TICKWORK_NOT_FOUND;
    case EACCES:
    case EPERM:
    case ELOOP: return TICKWORK_PERMISSION_DENIED;
    case EROFS: return TICKWORK_READ_ONLY;
    default: return TICKWORK_BUS_FAULT;
  }
}
