/*
 * Preloaded into a program, this makes one folder hang as a network drive does: while the file that TC08_HANG_FLAG
 * names exists, every call on a path or descriptor under TC08_HANG_FOLDER waits.
 */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/syscall.h>

extern long syscall(long, ...);
extern int usleep(unsigned);
enum { HERE = -100 };

static void wait_for_path(const char *path) {
  const char *folder = getenv("TC08_HANG_FOLDER"), *flag = getenv("TC08_HANG_FLAG");
  if (!path || !folder || strncmp(path, folder, strlen(folder))) return;
  while (syscall(SYS_faccessat, HERE, flag, 0) == 0) usleep(20000);
}

static void wait_for_descriptor(int descriptor) {
  char link[64], path[4096] = {0};
  snprintf(link, sizeof link, "/proc/self/fd/%d", descriptor);
  if (syscall(SYS_readlinkat, HERE, link, path, sizeof path - 1) > 0) wait_for_path(path);
}

#define HANGS(name, first, wait)                                   \
  long name(first a, long b, long c, long d) {                     \
    static long (*real)(first, long, long, long);                  \
    if (!real) real = dlsym(RTLD_NEXT, #name);                     \
    wait(a);                                                       \
    return real(a, b, c, d);                                       \
  }
#define BY_PATH(name) HANGS(name, const char *, wait_for_path)
#define BY_DESCRIPTOR(name) HANGS(name, int, wait_for_descriptor)

BY_PATH(open) BY_PATH(open64) BY_PATH(access) BY_PATH(stat) BY_PATH(stat64) BY_PATH(statfs) BY_PATH(statfs64)
BY_DESCRIPTOR(fsync) BY_DESCRIPTOR(fdatasync) BY_DESCRIPTOR(pwrite) BY_DESCRIPTOR(pwrite64) BY_DESCRIPTOR(pread64)
