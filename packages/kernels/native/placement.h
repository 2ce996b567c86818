#ifndef TILEWISE_PLACEMENT_H
#define TILEWISE_PLACEMENT_H

/*
 * Moves this thread if it is on the processor `taken`; or, for -1, lets other threads on its processor run.
 * Returns its processor, or -1 where that is not known.
 */
int tw_step_aside(int taken);

#endif
