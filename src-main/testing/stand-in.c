/*
 * A stand-in for the vendor's usbtc08 library, for tests. It proves the binding, not the hardware.
 *
 * Tests steer it through files in the folder that TC08_STAND_IN names:
 *   units          the serials that are plugged in, one a line
 *   fault          crash, hang or silent: strikes the next get_temp once. crash-on-close: strikes every close_unit
 *   counter-start  the counter at the first scan       drift-ppm  how fast the unit's clock runs
 *   speed          a factor on the unit's clock        open-ms    how long opening takes
 *   over-range     "INPUT FROM TO": those scans are flagged
 *   missing        "INPUT FROM TO": those scans are NaN
 * It appends the calls that change state to `calls`, and holds each open unit with a lock, as the real one does.
 *
 * Scan n of input i reads 100 i + n / 4; the cold junction reads 20 + n / 64.
 */
#include <fcntl.h>
#include <math.h>
#include <signal.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <time.h>
#include <unistd.h>

enum { MAX_UNITS = 64, CHANNELS = 9, BUFFER = 600 };
enum { NO_CHANNELS_SET = 2, INVALID_PARAMETER = 3, THREAD_FAIL = 11, COMMUNICATION = 16 };

typedef struct {
  int open, lost, lock, running;
  int16_t error;
  char serial[11], types[CHANNELS];
  int32_t interval;
  double started, rate;
  int64_t next_scan[CHANNELS], counter_offset[CHANNELS];
} Unit;

static Unit units[MAX_UNITS + 1];
static int silent;
static double opening_since = -1;
static int16_t opening_handle;

static double now_ms(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return now.tv_sec * 1e3 + now.tv_nsec / 1e6;
}

static const char *path_of(const char *name) {
  static char path[4096];
  snprintf(path, sizeof path, "%s/%s", getenv("TC08_STAND_IN"), name);
  return path;
}

static const char *control(const char *name) {
  static char text[2048];
  FILE *file = fopen(path_of(name), "r");
  text[file ? fread(text, 1, sizeof text - 1, file) : 0] = 0;
  if (file) fclose(file);
  return text;
}

static void note(const char *format, ...) {
  FILE *file = fopen(path_of("calls"), "a");
  if (!file) return;
  va_list values;
  va_start(values, format);
  vfprintf(file, format, values);
  va_end(values);
  fputc('\n', file);
  fclose(file);
}

static Unit *unit_of(int16_t handle) {
  return handle >= 1 && handle <= MAX_UNITS && units[handle].open ? &units[handle] : NULL;
}

static int fail(Unit *unit, int16_t error, int result) {
  unit->error = error;
  return result;
}

static int is_lost(Unit *unit) {
  if (!unit->lost && !strstr(control("units"), unit->serial)) {
    unit->lost = 1;
    close(unit->lock);
  }
  if (unit->lost) unit->error = COMMUNICATION;
  return unit->lost;
}

static int affects(const char *name, int input, int64_t scan) {
  int which;
  long from, to;
  return sscanf(control(name), "%d %ld %ld", &which, &from, &to) == 3 && which == input && scan >= from && scan <= to;
}

static int16_t claim_next_unit(void) {
  char serials[2048];
  strcpy(serials, control("units"));
  for (char *serial = strtok(serials, "\n"); serial; serial = strtok(NULL, "\n")) {
    char name[32];
    snprintf(name, sizeof name, "lock-%.10s", serial);
    for (char *slash; (slash = strchr(name, '/'));) *slash = '-';
    int lock = open(path_of(name), O_CREAT | O_RDWR | O_CLOEXEC, 0600);
    if (flock(lock, LOCK_EX | LOCK_NB) != 0) {
      close(lock);
      continue;
    }
    int16_t handle = 1;
    while (units[handle].open) handle++;
    units[handle] = (Unit){.open = 1, .lock = lock};
    memset(units[handle].types, ' ', CHANNELS);
    snprintf(units[handle].serial, sizeof units[handle].serial, "%.10s", serial);
    note("open %s pid %d", serial, getpid());
    return handle;
  }
  return 0;
}

int16_t usb_tc08_open_unit_async(void) {
  opening_handle = claim_next_unit();
  if (opening_handle) opening_since = now_ms();
  return opening_handle != 0;
}

int16_t usb_tc08_open_unit_progress(int16_t *handle, int16_t *percent) {
  if (opening_since < 0) return fail(&units[0], THREAD_FAIL, -1);
  double done = (now_ms() - opening_since) / fmax(1, atof(control("open-ms")));
  if (percent) *percent = done < 1 ? (int16_t)(100 * done) : 100;
  *handle = done < 1 ? 0 : opening_handle;
  if (done >= 1) opening_since = -1;
  return done >= 1;
}

int16_t usb_tc08_close_unit(int16_t handle) {
  Unit *unit = unit_of(handle);
  if (!unit) return 0;
  if (!strcmp(control("fault"), "crash-on-close")) raise(SIGSEGV);
  note("close %s", unit->serial);
  unit->open = 0;
  if (!unit->lost) close(unit->lock);
  return !unit->lost;
}

int16_t usb_tc08_stop(int16_t handle) {
  Unit *unit = unit_of(handle);
  if (unit) unit->running = 0;
  return unit != NULL;
}

int16_t usb_tc08_set_mains(int16_t handle, int16_t sixty_hertz) {
  Unit *unit = unit_of(handle);
  if (!unit || is_lost(unit)) return 0;
  note("mains %s %d", unit->serial, sixty_hertz);
  unit->running = 0;
  return 1;
}

int16_t usb_tc08_set_channel(int16_t handle, int16_t channel, int8_t type) {
  Unit *unit = unit_of(handle);
  if (!unit) return 0;
  if (channel < 0 || channel >= CHANNELS || (channel > 0 && !strchr(" BEJKNRSTX", type))) return fail(unit, INVALID_PARAMETER, 0);
  if (type != ' ') note("channel %s %d %c", unit->serial, channel, type);
  unit->types[channel] = type;
  unit->running = 0;
  return 1;
}

int32_t usb_tc08_get_minimum_interval_ms(int16_t handle) {
  Unit *unit = unit_of(handle);
  if (!unit) return 0;
  int inputs = 0, cold_junction = unit->types[0] != ' ';
  for (int channel = 1; channel < CHANNELS; channel++) {
    inputs += unit->types[channel] != ' ';
    cold_junction |= unit->types[channel] != ' ' && unit->types[channel] != 'X';
  }
  return inputs + cold_junction ? 100 * (inputs + cold_junction) : fail(unit, NO_CHANNELS_SET, 0);
}

int16_t usb_tc08_get_unit_info(int16_t handle, char *info) {
  Unit *unit = unit_of(handle);
  if (*(int16_t *)info != 40) return fail(&units[0], INVALID_PARAMETER, 0);
  if (!unit && handle != 0) return 0;
  memset(info + 2, 0, 38);
  strcpy(info + 2, "2.0.17");
  if (!unit) return 1;
  memcpy(info + 14, (int16_t[]){0x0102, 1, 3}, 6);
  strcpy(info + 20, unit->serial);
  strcpy(info + 31, "14Mar24");
  return 1;
}

int16_t usb_tc08_get_last_error(int16_t handle) {
  return handle == 0 || unit_of(handle) ? units[handle].error : -1;
}

int32_t usb_tc08_run(int16_t handle, int32_t interval) {
  Unit *unit = unit_of(handle);
  int32_t minimum = usb_tc08_get_minimum_interval_ms(handle);
  if (!minimum || is_lost(unit)) return 0;
  unit->interval = interval < minimum ? minimum : interval > 65535 ? 65535 : interval;
  unit->rate = fmax(1, atof(control("speed"))) * (1 + atof(control("drift-ppm")) / 1e6);
  unit->started = now_ms() + minimum;
  unit->running = 1;
  unit->error = 0;
  for (int channel = 0; channel < CHANNELS; channel++) {
    unit->next_scan[channel] = 0;
    unit->counter_offset[channel] = atoll(control("counter-start"));
  }
  note("run %s %d", unit->serial, unit->interval);
  return unit->interval;
}

static void strike(void) {
  const char *fault = control("fault");
  int crash = !strcmp(fault, "crash"), hang = !strcmp(fault, "hang"), go_silent = !strcmp(fault, "silent");
  if (crash || hang || go_silent) unlink(path_of("fault"));
  if (crash) raise(SIGSEGV);
  while (hang) pause();
  silent |= go_silent;
}

int32_t usb_tc08_get_temp(int16_t handle, float *values, int32_t *times, int32_t length, int16_t *overflow,
                          int16_t channel, int16_t scale, int16_t fill_missing) {
  Unit *unit = unit_of(handle);
  if (!unit) return -1;
  strike();
  if (is_lost(unit)) return -1;
  if (channel < 0 || channel >= CHANNELS || unit->types[channel] == ' ' || !values || length < 1 || scale || fill_missing)
    return fail(unit, INVALID_PARAMETER, -1);
  *overflow = 0;
  if (silent || !unit->running) return 0;

  int64_t made = (int64_t)floor((now_ms() - unit->started) * unit->rate / unit->interval) + 1;
  int64_t *scan = &unit->next_scan[channel], counter = 0;
  if (*scan < made - BUFFER) *scan = made - BUFFER;
  int32_t count = 0;
  for (; count < length && *scan < made; count++, ++*scan) {
    values[count] = channel ? 100.0f * channel + *scan / 4.0f : 20 + *scan / 64.0f;
    if (affects("over-range", channel, *scan)) *overflow = 1, values[count] = unit->types[channel] == 'X' ? 70 : 1370;
    if (affects("missing", channel, *scan)) *overflow = 1, values[count] = NAN;
    counter = unit->counter_offset[channel] + *scan * unit->interval;
    if (times) times[count] = (int32_t)(uint32_t)counter;
  }
  /* The batch that crosses 2^31 runs negative, and the next one starts at exactly 0. */
  if (counter > INT32_MAX) unit->counter_offset[channel] = -*scan * unit->interval;
  return count;
}
