#include "common/cli/job.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "common/cli/progress.h"
#include "common/formats/path_list.h"
#include "common/os/process.h"

enum {
    THREADS_PER_JOB = 2, /* a thread that waits for its turn leaves its core to another */
    WINDOW_PER_JOB = 16, /* how far work may run ahead of the oldest unfinished input */
};

/* The main thread reads inputs into a ring of jobs. In the order of their numbers:
 * printed <= started <= submitted. */
struct bb_schedule {
    const bb_call *call;
    const bb_batch *batch;
    bb_batch_folder *folders;
    bb_mutex mutex;
    bb_condition changed;
    bb_job_state *ring;
    size_t window;
    size_t submitted;
    size_t started;
    size_t printed;
    size_t running;
    size_t max_running;
    bb_thread *threads;
    size_t thread_count;
    bool is_many; /* until this is known, the first job is held back */
    bool is_closing;
    bool is_ambiguous; /* several inputs where one was wanted */
    bb_status worst;
    bb_error *error;

    bb_tally tally;
    bb_progress progress;
};
typedef struct bb_schedule schedule;

static void show_progress(schedule *self) {
    const bb_job_state *oldest = &self->ring[self->printed % self->window];
    const bool has_current = self->printed < self->submitted;
    /* A job that has its turn may be writing to the terminal itself. */
    if (self->is_many && !(has_current && oldest->has_turn))
        bb_progress_show(&self->progress, &self->tally, self->submitted,
                         has_current ? oldest->name : NULL);
}

static void print_next(schedule *self) {
    bb_job_state *state = &self->ring[self->printed++ % self->window];
    bb_progress_hide(&self->progress);
    const bb_status status = bb_job_finish(state);
    self->tally.done++;
    self->tally.unknown += status != BB_OK && state->job.is_unknown;
    self->tally.failed += status != BB_OK && !state->job.is_unknown;
    self->worst = status > self->worst ? status : self->worst;
}

/* Runs the next job and prints what is ready. The mutex is held, except during the work. */
static void run_next(schedule *self) {
    bb_job_state *state = &self->ring[self->started++ % self->window];
    state->job.is_one_of_many = self->is_many;
    self->running++;
    show_progress(self);
    bb_condition_announce(&self->changed);
    bb_mutex_unlock(&self->mutex);
    bb_job_run(state, self->batch);
    bb_mutex_lock(&self->mutex);
    self->running--;
    state->is_done = true;
    while (self->printed < self->started && self->ring[self->printed % self->window].is_done)
        print_next(self);
    show_progress(self);
    bb_condition_announce(&self->changed);
}

static void *work(void *context) {
    schedule *self = context;
    bb_mutex_lock(&self->mutex);
    while (!self->is_closing || self->started < self->submitted) {
        if (self->started < self->submitted && self->running < self->max_running)
            run_next(self);
        else
            bb_condition_wait(&self->changed, &self->mutex);
    }
    bb_mutex_unlock(&self->mutex);
    return NULL;
}

void bb_job_take_turn(bb_job *job) {
    bb_job_state *state = (bb_job_state *)job;
    schedule *self = state->schedule;
    if (state->has_turn)
        return;
    bb_mutex_lock(&self->mutex);
    self->running--;
    bb_condition_announce(&self->changed);
    while (self->printed < job->index)
        bb_condition_wait(&self->changed, &self->mutex);
    self->running++;
    bb_progress_hide(&self->progress);
    state->has_turn = true;
    bb_mutex_unlock(&self->mutex);
}

static void add_threads(schedule *self) {
    while (self->thread_count < self->max_running * THREADS_PER_JOB &&
           self->thread_count < self->submitted - self->printed &&
           bb_thread_start(&self->threads[self->thread_count], work, self))
        self->thread_count++;
}

static bool refuse_second(schedule *self, bb_input *input) {
    self->is_ambiguous = true;
    bb_error_set(self->error, BB_UNUSABLE,
                 "this takes one %s, but there are several; name one, such as '%s' or '%s'",
                 self->batch->kind->noun, self->ring[0].input.name, input->name);
    bb_input_close(input);
    bb_input_close(&self->ring[0].input);
    self->submitted = 0;
    return false;
}

static bool submit(void *context, bb_input *input, const bb_error *failure) {
    schedule *self = context;
    if (self->batch->single && self->submitted > 0)
        return refuse_second(self, input);
    if (self->batch->first_only && self->submitted > 0) {
        bb_input_close(input);
        return false;
    }
    if (self->submitted == 1)
        bb_keep_freed_memory();
    bb_mutex_lock(&self->mutex);
    while (self->thread_count > 0 &&
           (self->submitted - self->printed == self->window || self->submitted > self->started + 1))
        bb_condition_wait(&self->changed, &self->mutex);
    self->ring[self->submitted % self->window] = (bb_job_state){
        .job = {.call = self->call, .context = self->batch->context, .index = self->submitted},
        .schedule = self,
        .folders = &self->folders,
        .name = input->name,
        .input = *input,
        .error = failure ? *failure : (bb_error){0}};
    self->submitted++;
    self->is_many |= self->submitted > 1;
    if (self->is_many && self->max_running > 1)
        add_threads(self);
    while (self->is_many && self->thread_count == 0 && self->started < self->submitted)
        run_next(self);
    bb_condition_announce(&self->changed);
    bb_mutex_unlock(&self->mutex);
    return !ferror(stdout) && !bb_was_interrupted();
}

static void drain(schedule *self) {
    bb_mutex_lock(&self->mutex);
    self->is_closing = true;
    while (self->thread_count == 0 && self->started < self->submitted)
        run_next(self);
    bb_condition_announce(&self->changed);
    bb_mutex_unlock(&self->mutex);
    for (size_t i = 0; i < self->thread_count; i++)
        bb_thread_join(self->threads[i]);
    bb_progress_end(&self->progress);
    while (self->folders) {
        bb_batch_folder *first = self->folders;
        self->folders = first->next;
        bb_folder_free(&first->folder);
        free(first);
    }
}

static void run_paths(schedule *self, bb_span paths) {
    const bb_batch *batch = self->batch;
    bb_progress_begin(&self->progress, self->call, batch->kind, paths);
    size_t passed_over = 0;
    bool going = true;
    for (const char *path = NULL; going && (path = bb_next_string(paths, path)) != NULL;)
        going = batch->single ? bb_input_walk(path, batch->kind, submit, self)
                              : bb_input_audit(path, batch->kind, submit, self, &passed_over);
    drain(self);
    self->tally.passed_over = passed_over;
    const bool was_watched = self->progress.is_counting;
    bb_print_totals(&self->progress, &self->tally,
                    self->is_many && (batch->gives_totals || was_watched));
}

/* The operands that are inputs, and then the paths in each --files-from. */
static bb_status gather_paths(schedule *self, bb_bytes *paths, bb_error *error) {
    const bb_call *call = self->call;
    const size_t wanted = self->batch->operand_count;
    for (size_t i = 0; i < call->operand_count && (wanted == 0 || i < wanted); i++)
        bb_bytes_append(paths, call->operands[i], strlen(call->operands[i]) + 1);
    const size_t operands_size = paths->size;
    for (const bb_argument *list = NULL;
         (list = bb_next_argument(call, "files-from", list)) != NULL;)
        if (bb_read_path_list(list->text, paths, error) != BB_OK)
            return error->status;
    if (paths->size == 0 && !paths->failed)
        bb_warn(call, "the list of paths is empty, so there is nothing to do");
    self->is_many = !self->batch->single && !self->batch->first_only &&
                    (bb_count_strings(bb_bytes_span(paths)) > 1 || paths->size > operands_size);
    return paths->failed ? bb_out_of_memory(error) : BB_OK;
}

bb_status bb_batch_run(const bb_call *call, const bb_batch *batch, bb_error *error) {
    /* Traces go straight to standard error, where they must not mingle. */
    const size_t jobs =
        bb_given(call, "trace") ? 1 : bb_jobs_that_fit(bb_number(call, "jobs", bb_core_count()));
    schedule self = {.call = call,
                     .batch = batch,
                     .mutex = BB_MUTEX_INIT,
                     .changed = BB_CONDITION_INIT,
                     .window = jobs * WINDOW_PER_JOB,
                     .max_running = jobs,
                     .error = error};
    self.ring = calloc(self.window, sizeof *self.ring);
    self.threads = calloc(jobs * THREADS_PER_JOB, sizeof *self.threads);
    bb_bytes paths = {0};
    bb_status status =
        self.ring && self.threads ? gather_paths(&self, &paths, error) : bb_out_of_memory(error);
    if (status == BB_OK) {
        *error = (bb_error){0};
        run_paths(&self, bb_bytes_span(&paths));
        status = error->status = self.is_ambiguous ? BB_UNUSABLE : self.worst;
    }
    bb_bytes_free(&paths);
    free(self.ring);
    free(self.threads);
    return status;
}
