// Calls drivers for tasks, one request at a time on each device, and keeps those that must wait.

#include "host.h"

enum { FREE, QUEUED, RUNNING, ANSWERED, ANNOUNCED };

static tickwork_request requests[TICKWORK_MOST_REQUESTS];
static u32 last_turn;

#define EACH(request) \
  for (tickwork_request *request = requests; request < requests + COUNT_OF(requests); request++)

void tickwork_complete(tickwork_device *device, tickwork_status status) {
  uint32_t lock = tickwork_lock();
  device->state.status = status;
  device->state.is_complete = true;
  tickwork_post(lock);
}

static tickwork_status take_completion(tickwork_device *device) {
  uint32_t lock = tickwork_lock();
  tickwork_status status = device->state.is_complete ? device->state.status : TICKWORK_PENDING;
  device->state.is_complete = false;
  tickwork_unlock(lock);
  return status;
}

static bool reads_in_place(const tickwork_request *request) {
  return request->count > sizeof request->device->state.answer && !request->device->buffer;
}

static void *reply_of(const tickwork_request *request) {
  tickwork_device *device = request->device;
  if (reads_in_place(request)) return tickwork_at(request->to, request->count);
  return request->count <= sizeof device->state.answer ? (void *)&device->state.answer
                                                       : device->buffer;
}

static void conclude(tickwork_request *request, tickwork_status status) {
  request->device->state.request = NULL;
  request->status = status;
  // Only a change to storage is asked after again. A read can simply be repeated.
  bool is_kept = request->is_awaited || (request->task && request->count == 0);
  request->phase = is_kept ? ANSWERED : FREE;
  if (!request->is_awaited) return;
  // A driver that fails may have written some of it.
  bool is_changed = status == TICKWORK_OK ? !request->accept : reads_in_place(request);
  if (is_changed) tickwork_write(request->to, reply_of(request), request->count);
  if (status == TICKWORK_OK && request->accept) request->accept(request, reply_of(request));
}

static void begin(tickwork_request *request) {
  tickwork_device *device = request->device;
  void *reply = reply_of(request);
  bool fits = reply != device->buffer || request->count <= device->buffer_bytes;
  take_completion(device);
  tickwork_status status = fits ? request->begin(request, reply) : TICKWORK_TOO_LARGE;
  request->phase = RUNNING;
  device->state.request = request;
  if (status != TICKWORK_PENDING) {
    conclude(request, status);
  } else if (reads_in_place(request)) {
    tickwork_fail(TICKWORK_MISUSE, "\"", device->name, "\" needs a buffer to read later", NULL);
  }
}

// Takes the answers that have come, and gives each free device its oldest request.
static void serve(void) {
  EACH(request) {
    if (request->phase != RUNNING) continue;
    tickwork_status status = take_completion(request->device);
    if (status != TICKWORK_PENDING) conclude(request, status);
  }
  for (;;) {
    tickwork_request *next = NULL;
    EACH(request) {
      if (request->phase != QUEUED || request->device->state.request) continue;
      if (!next || (s32)(request->turn - next->turn) < 0) next = request;
    }
    if (!next) return;
    begin(next);
    if (next->phase == ANSWERED && next->task) tickwork_host.has_deliveries = true;
  }
}

// Returns the request's status, or gives it up and returns TICKWORK_PENDING.
static tickwork_status finish(tickwork_request *request) {
  tickwork_device *device = request->device;
  tickwork_status status = request->phase >= ANSWERED ? request->status : TICKWORK_PENDING;
  request->is_awaited = false;
  if (request->phase != RUNNING) {
    request->phase = FREE;
  } else if (device->kind != TICKWORK_STORAGE) {
    request->task = 0;
    if (!device->cancel) return status;
    device->cancel(device);
    conclude(request, TICKWORK_BUS_TIMEOUT);
    tickwork_host.has_deliveries = true;
  }
  return status;
}

static tickwork_request *request_of(u32 task) {
  EACH(request) if (task && request->phase != FREE && request->task == task) return request;
  return NULL;
}

static tickwork_status await(tickwork_request *request) {
  // A memory card can be busy for seconds.
  int patience = request->device->kind == TICKWORK_STORAGE ? 10 : 1;
  int64_t until_us = tickwork_host.board->now_us() + patience * TICKWORK_BUS_TIMEOUT_US;
  for (serve(); request->phase < ANSWERED && tickwork_host.board->now_us() < until_us; serve())
    tickwork_sleep(until_us);
  tickwork_status status = finish(request);
  return status == TICKWORK_PENDING ? TICKWORK_BUS_TIMEOUT : status;
}

u32 tickwork_submit(const tickwork_request *wanted) {
  tickwork_at(wanted->to, wanted->count);
  tickwork_request *request = request_of(wanted->task);
  if (request) {
    finish(request);
    request->task = 0;
  }
  // The last place is kept for callers that cannot wait, of which the safe state is one.
  tickwork_request *end = requests + COUNT_OF(requests) - (wanted->task != 0);
  for (request = requests; request < end && request->phase != FREE;) request++;
  if (request == end && !wanted->task) return TICKWORK_BUSY;
  if (request == end)
    tickwork_fail(TICKWORK_FULL, "too many transfers wait: raise TICKWORK_MOST_REQUESTS", NULL);
  *request = *wanted;
  request->phase = QUEUED;
  request->turn = ++last_turn;
  request->is_awaited = true;
  if (tickwork_host.is_virtual) request->task = 0;
  bool is_next = !request->device->state.request;
  EACH(other) {
    if (other != request && other->phase == QUEUED && other->device == request->device)
      is_next = false;
  }
  if (is_next) begin(request);
  u32 status = request->phase == ANSWERED ? finish(request)
               : request->task            ? TICKWORK_PENDING
                                          : await(request);
  return tickwork_host.has_deliveries ? status | TICKWORK_INTERRUPTS_WAITING : status;
}

bool tickwork_rejoin(u32 task, u32 *result) {
  tickwork_request *request = request_of(task);
  if (!request) return false;
  request->is_awaited = true;
  *result = request->phase >= ANSWERED ? finish(request) : TICKWORK_PENDING;
  return true;
}

u32 IMPORT(request_finish, u32 task) {
  ENTER(request_finish);
  tickwork_request *request = request_of(task);
  return tickwork_record_result(request ? finish(request) : TICKWORK_CLOSED);
}

void tickwork_deliver_answers(void) {
  serve();
  EACH(request) {
    if (request->phase != ANSWERED || !request->is_awaited) continue;
    request->phase = ANNOUNCED;
    RECORD_EXPORT(complete, request->task);
    EXPORT(complete, request->task);
  }
}

// A transfer that has begun goes on, so that a safe value comes after it, unless it can be stopped.
void tickwork_abandon_requests(void) {
  EACH(request) {
    request->task = 0;
    if (request->phase != FREE) finish(request);
  }
}
