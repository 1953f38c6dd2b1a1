/* Reading a recording in the way that loads. The polarity and filter that give the clearest pulses
 * nearly always do; if they do not, the others are tried. */
#ifndef BB_JOBS_EXTRACT_RECORDING_H
#define BB_JOBS_EXTRACT_RECORDING_H

#include "common/formats/tape/audio.h"
#include "common/jobs/extract/tape_contents.h"

/* Opens any tape. What `hints` leaves open for a recording is settled by loading it as `options`
 * say; their visitor and trace are not used. On failure there is nothing to free. */
bb_status bb_tape_open_to_load(const bb_input *input, bb_audio_hints hints,
                               const bb_tape_contents_options *options, bb_tape *tape,
                               bb_error *error);

typedef struct {
    bb_error flaw;         /* why even the best way does not load; BB_OK if it does */
    bool is_damaged;       /* rather than only beyond judging, or worn and yet readable */
    double sample_seconds; /* 0 if the whole tape was tried */
} bb_tape_trial;

/* For a tape that is then streamed: judges its first half hour or so, and settles the hints of a
 * recording by that. */
bb_status bb_try_tape(const bb_input *input, bb_audio_hints *hints,
                      const bb_tape_contents_options *options, bb_tape_trial *trial,
                      bb_error *error);

#endif
