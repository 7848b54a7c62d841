/* Which paths this call could mean. The daemon may be another user's, so no other is opened. */
#ifndef IDSC_MEANT_H
#define IDSC_MEANT_H

#include "wire.h"

typedef enum { NOT_MEANT, MEANT, MEANT_AS_FOLDER } Meaning;

void note_call(char *const *arguments, const char *dictionary_folder);
Meaning meaning_of(Bytes path);

#endif
