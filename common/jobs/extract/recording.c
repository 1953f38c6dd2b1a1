#include "common/jobs/extract/recording.h"

#include "common/formats/formats.h"
#include "common/formats/tape/tap.h"
#include "common/jobs/load/signs.h"

enum { SAMPLE_PULSES = 4 << 20 };

/* A larger value is better. */
typedef enum { DAMAGED, GIVES_ITS_FILES, LOADS } grade;

typedef struct {
    bb_audio_hints hints; /* with nothing left open */
    grade grade;
    size_t sound_bytes;
    bool is_for_c16;
    bb_tape_trial trial;
} attempt;

typedef struct {
    const bb_input *input;
    bb_tape_contents_options options;
    size_t most_pulses;
    bb_tape tape;   /* of the last attempt */
    bool is_sample; /* that is only the first part */
    bool last_is_best;
    attempt best;
    bool gave_files[BB_POLARITY_INVERTED + 1]; /* by polarity */
} chooser;

static bb_status collect(void *context, const uint32_t *pulses, size_t count, bb_error *error) {
    chooser *self = context;
    if (self->tape.count >= self->most_pulses)
        return BB_DAMAGED; /* which only ends the reading */
    bb_tape_append(&self->tape, pulses, count);
    return self->tape.failed ? bb_out_of_memory(error) : BB_OK;
}

/* A sample ends inside some program, which would fail however it were read. */
static bb_status drop_last_program(bb_tape *tape, bb_error *error) {
    bb_tape_catalog catalog;
    if (bb_tape_scan(tape, &catalog, error) != BB_OK)
        return error->status;
    size_t last = catalog.file_count;
    while (last > 1 && !bb_tape_file_is_loadable(&catalog.files[last - 1]))
        last--;
    if (last > 1)
        tape->count = catalog.files[last - 1].range.first;
    bb_tape_catalog_free(&catalog);
    return BB_OK;
}

static bb_status read_pulses(chooser *self, bb_audio_hints hints, bb_error *error) {
    const bb_span image = self->input->bytes;
    const bb_pulse_sink sink = {collect, self};
    if (bb_audio_recognise(image))
        return bb_audio_stream(self->input, hints, &self->tape, sink, error);
    if (image.size > self->most_pulses && bb_tap_recognise(image) &&
        bb_tap_read_header(image, &self->tape, error) == BB_OK &&
        self->tape.version != BB_TAP_HALF_WAVE_VERSION)
        return bb_tap_stream(image, sink, error);
    return bb_tape_open(self->input, &self->tape, error);
}

static bb_status listen(chooser *self, bb_audio_hints hints, bb_error *error) {
    bb_tape_free(&self->tape);
    self->last_is_best = false;
    const bb_status status = read_pulses(self, hints, error);
    self->is_sample = status == BB_DAMAGED && self->tape.count >= self->most_pulses;
    return self->is_sample ? drop_last_program(&self->tape, error) : status;
}

/* The host reads Turbo Tape from pulses that its loader cannot, so that has to be run. */
static bb_status find_contents(chooser *self, bb_tape_catalog *catalog, bb_error *error) {
    bb_tape_contents_options options = self->options;
    if (bb_tape_scan(&self->tape, catalog, error) != BB_OK)
        return error->status;
    for (size_t i = 0; i < catalog->file_count; i++)
        options.run |= catalog->files[i].format != BB_FORMAT_KERNAL;
    bb_tape_catalog_free(catalog);
    return bb_tape_contents(&self->tape, &options, catalog, error);
}

static attempt rate(const bb_tape *tape, const bb_tape_catalog *catalog) {
    attempt result = {
        .hints = {.channel = tape->channel,
                  .polarity = tape->inverted ? BB_POLARITY_INVERTED : BB_POLARITY_NORMAL,
                  .filter = tape->filter},
        .is_for_c16 = catalog->c16_timing};
    bool has_damage = false;
    for (size_t i = 0; i < catalog->file_count; i++) {
        const bb_tape_file *file = &catalog->files[i];
        has_damage |= file->condition == BB_TAPE_DAMAGED;
        result.sound_bytes += file->condition == BB_TAPE_DAMAGED ? 0 : file->data.size;
    }
    const bb_cause cause = catalog->judgement.files.cause;
    const bool is_no_fault_of_the_signal =
        !has_damage && (cause == BB_CAUSE_NEEDS_ROMS || cause == BB_CAUSE_OTHER_COMPUTER);
    bb_error ignored;
    if (is_no_fault_of_the_signal ||
        bb_tape_loads_check(tape, catalog, &result.trial.flaw) == BB_OK)
        result.grade = LOADS;
    else if (bb_tape_contents_check(tape, catalog, &ignored) == BB_OK)
        result.grade = GIVES_ITS_FILES;
    result.trial.is_damaged = result.grade == DAMAGED && catalog->file_count > 0 &&
                              (has_damage || catalog->judgement.files.level == BB_FAULT_CERTAIN);
    return result;
}

static bb_status try_hints(chooser *self, bb_audio_hints hints, bb_error *error) {
    bb_tape_catalog catalog;
    if (listen(self, hints, error) != BB_OK || find_contents(self, &catalog, error) != BB_OK)
        return error->status;
    const attempt *best = &self->best;
    attempt result = rate(&self->tape, &catalog);
    /* A sample of a single program ends inside it, which is no damage. */
    result.trial.is_damaged &= !self->is_sample || self->tape.count < self->most_pulses;
    if (self->is_sample)
        result.trial.sample_seconds = bb_tape_seconds_at(&self->tape, self->tape.count);
    self->gave_files[result.hints.polarity] |= catalog.file_count > 0;
    bb_tape_catalog_free(&catalog);
    self->last_is_best = best->hints.filter == 0 || result.grade > best->grade ||
                         (result.grade == best->grade && result.sound_bytes > best->sound_bytes);
    if (self->last_is_best)
        self->best = result;
    return BB_OK;
}

/* A way that gives nothing, such as a channel that is silent or missing, is simply not the best. */
static void try_also(chooser *self, bb_audio_hints hints) {
    bb_error ignored;
    if (self->best.grade != LOADS)
        (void)try_hints(self, hints, &ignored);
}

/* One that gives no file at all, where the other gives some, is wrong under any filter. */
static bool may_be_polarity(const chooser *self, bb_polarity polarity) {
    return self->gave_files[polarity] ||
           (!self->gave_files[BB_POLARITY_NORMAL] && !self->gave_files[BB_POLARITY_INVERTED]);
}

static void try_filters(chooser *self, bb_audio_hints clearest, bool is_polarity_open) {
    bb_audio_hints hints[2] = {clearest, clearest};
    hints[1].polarity =
        clearest.polarity == BB_POLARITY_NORMAL ? BB_POLARITY_INVERTED : BB_POLARITY_NORMAL;
    if (is_polarity_open)
        try_also(self, hints[1]);
    for (unsigned filter = 1; filter <= BB_AUDIO_FILTERS; filter++)
        for (size_t i = 0; filter != clearest.filter && i < 1U + is_polarity_open; i++) {
            hints[i].filter = filter;
            if (may_be_polarity(self, hints[i].polarity))
                try_also(self, hints[i]);
        }
}

static bb_status choose(chooser *self, bb_audio_hints given, bb_error *error) {
    self->options.visit = NULL;
    self->options.trace = NULL;
    self->options.loading_screen = NULL;
    self->options.run = false;
    if (try_hints(self, given, error) != BB_OK)
        return error->status;
    if (!bb_audio_recognise(self->input->bytes))
        return BB_OK;
    const bb_audio_hints clearest = self->best.hints;
    try_filters(self, clearest, given.polarity == BB_POLARITY_AUTO);
    if (given.channel == 0)
        try_also(self, (bb_audio_hints){.channel = clearest.channel == 1 ? 2 : 1,
                                        .polarity = given.polarity});
    self->best.hints.machine = self->best.is_for_c16 ? BB_TAPE_C16 : BB_TAPE_C64;
    return BB_OK;
}

bb_status bb_tape_open_to_load(const bb_input *input, bb_audio_hints hints,
                               const bb_tape_contents_options *options, bb_tape *tape,
                               bb_error *error) {
    if (!bb_audio_recognise(input->bytes))
        return bb_tape_open(input, tape, error);
    chooser self = {.input = input, .options = *options, .most_pulses = SIZE_MAX};
    bb_status status = choose(&self, hints, error);
    if (status == BB_OK && (!self.last_is_best || self.best.is_for_c16))
        status = listen(&self, self.best.hints, error);
    if (status == BB_OK)
        *tape = self.tape;
    else
        bb_tape_free(&self.tape);
    return status;
}

bb_status bb_try_tape(const bb_input *input, bb_audio_hints *hints,
                      const bb_tape_contents_options *options, bb_tape_trial *trial,
                      bb_error *error) {
    chooser self = {.input = input, .options = *options, .most_pulses = SAMPLE_PULSES};
    const bb_status status = choose(&self, *hints, error);
    bb_tape_free(&self.tape);
    if (status == BB_OK) {
        *hints = self.best.hints;
        *trial = self.best.trial;
    }
    return status;
}
