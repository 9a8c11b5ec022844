/** Windows drops a program's request to stay awake on a Modern Standby laptop that runs on its battery. */
export const ON_BATTERY =
  'This computer is on its battery, and may go to sleep although it is recording. Plug it in, or set sleep to Never in its power settings.';
