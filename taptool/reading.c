/* Opening a job's tape, and reporting on it in the ways that several verbs do. */
#include <stdio.h>

#include "taptool/taptool.h"

#include "common/formats/formats.h"
#include "common/jobs/extract/judge.h"
#include "common/jobs/extract/recording.h"
#include "common/text/petscii.h"

bb_tape_contents_options contents_options(bb_job *job) {
    return (bb_tape_contents_options){.get_roms = bb_get_job_roms,
                                      .context = job,
                                      .ntsc = bb_given(job->call, "ntsc"),
                                      .exact = bb_given(job->call, "exact"),
                                      .run =
                                          bb_given(job->call, "run") || bb_given(job->call, "idx")};
}

static bb_status with_reading(bb_job *job, bool run_loaders, reading_user *use, bb_error *error) {
    tape_reading reading = {.counter.tape = &reading.tape};
    bb_tape_contents_options options = contents_options(job);
    bb_status status = bb_tape_open_to_load(job->input, bb_call_audio_hints(job->call), &options,
                                            &reading.tape, error);
    if (status != BB_OK)
        return status;
    warn_of_notes(job, &reading.tape);
    bb_bytes trace = {0};
    options.trace = bb_given(job->call, "trace") ? &trace : NULL;
    status = run_loaders ? bb_tape_contents(&reading.tape, &options, &reading.catalog, error)
                         : bb_tape_scan(&reading.tape, &reading.catalog, error);
    bb_job_trace(job, &trace);
    if (status == BB_OK && !run_loaders)
        bb_judge_truncation(&reading.tape, &reading.catalog);
    if (status == BB_OK) {
        status = use(job, &reading, error);
        bb_tape_catalog_free(&reading.catalog);
    }
    bb_tape_free(&reading.tape);
    return status;
}

bb_status with_contents(bb_job *job, reading_user *use, bb_error *error) {
    return with_reading(job, true, use, error);
}

bb_status with_host_contents(bb_job *job, reading_user *use, bb_error *error) {
    return with_reading(job, false, use, error);
}

bb_status run_on_one_tape(const bb_call *call, bb_status (*each)(bb_job *, bb_error *),
                          bb_error *error) {
    const bb_batch batch = {
        .kind = &bb_tape_input, .each = each, .operand_count = 1, .single = true};
    return bb_batch_run(call, &batch, error);
}

file_name_text name_of(const bb_tape_file *file) {
    file_name_text name;
    bb_name_to_text(bb_tape_file_name(file), name.text, sizeof name.text);
    return name;
}

bb_tape_time time_of(tape_reading *reading, size_t pulse) {
    return bb_tape_time_text(bb_tape_counter_seconds(&reading->counter, pulse));
}

void warn_of_notes(bb_job *job, const bb_tape *tape) {
    for (size_t i = 0; i < tape->note_count; i++)
        bb_job_warn(job, "%s", tape->notes[i]);
}

void warn_of_file(bb_job *job, tape_reading *reading, const bb_tape_file *file,
                  const char *outcome) {
    if (file->condition == BB_TAPE_SOUND)
        return;
    char place[sizeof(bb_tape_time) + sizeof " at "] = "";
    if (!reading->tape.stored)
        snprintf(place, sizeof place, " at %s", time_of(reading, file->problem_pulse).text);
    bb_job_warn(job, "\"%s\" is %s%s: %s%s", name_of(file).text,
                bb_tape_condition_name(file->condition), place, file->problem, outcome);
}

void warn_of_unread(bb_job *job, tape_reading *reading) {
    const bb_tape_catalog *catalog = &reading->catalog;
    bb_pulse_range span = {0, 0};
    size_t stretches = 0;
    for (size_t i = 0; i < catalog->gap_count; i++) {
        if (catalog->gaps[i].kind != BB_GAP_UNREAD)
            continue;
        span.first = stretches++ == 0 ? catalog->gaps[i].range.first : span.first;
        span.end = catalog->gaps[i].range.end;
    }
    if (stretches == 0)
        return;
    const bb_tape_time from = time_of(reading, span.first), to = time_of(reading, span.end);
    bb_job_warn(job, "%d%% of the data is accounted for; the rest lies between %s and %s%s",
                (int)(100 * bb_tape_accounted(&reading->tape, catalog)), from.text, to.text,
                stretches > 1 ? " (taptool list shows where)" : "");
}

bb_status judge(const tape_reading *reading, bb_error *error) {
    return bb_tape_contents_check(&reading->tape, &reading->catalog, error);
}

void json_tape(bb_job *job, const bb_tape *tape) {
    bb_json *json = &job->json;
    bb_json_string(json, "container", bb_tape_container_name(tape->container));
    if (tape->container == BB_TAPE_T64) {
        bb_json_int(json, "version", tape->version);
        bb_json_name(json, "title", (bb_span){tape->title, tape->title_size});
        return;
    }
    if (tape->container != BB_TAPE_AUDIO)
        bb_json_int(json, "version", tape->version);
    if (tape->container == BB_TAPE_TAP || tape->container == BB_TAPE_DMP) {
        bb_json_string(json, "machine", bb_tape_machine_name(tape->machine));
        bb_json_string(json, "video", bb_tape_video_name(tape->video));
    }
    if (tape->container != BB_TAPE_TAP)
        bb_json_int(json, "sample_rate", tape->sample_rate);
    if (tape->container == BB_TAPE_AUDIO) {
        bb_json_string(json, "machine", bb_tape_machine_name(tape->machine));
        bb_json_int(json, "channel", tape->channel);
        bb_json_bool(json, "inverted", tape->inverted);
    }
    bb_json_int(json, "pulses", (int64_t)tape->count);
    bb_json_real(json, "seconds", bb_tape_seconds_at(tape, tape->count), 2);
}

static void json_time(bb_job *job, tape_reading *reading, const char *key, size_t pulse) {
    if (reading->tape.stored || !job->json.out)
        bb_json_null(&job->json, key);
    else
        bb_json_real(&job->json, key, bb_tape_counter_seconds(&reading->counter, pulse), 2);
}

void json_range(bb_job *job, tape_reading *reading, bb_pulse_range range) {
    json_time(job, reading, "from_seconds", range.first);
    if (!reading->tape.stored && job->json.out)
        bb_json_int(&job->json, "counter",
                    bb_counter_reading(bb_tape_counter_seconds(&reading->counter, range.first)));
    json_time(job, reading, "to_seconds", range.end);
}

static void json_address(bb_json *json, const char *key, bool known, size_t address) {
    if (known)
        bb_json_int(json, key, (int64_t)address);
    else
        bb_json_null(json, key);
}

void json_file(bb_job *job, tape_reading *reading, const bb_tape_file *file) {
    bb_json *json = &job->json;
    const bool program = file->type == BB_TAPE_PRG;
    bb_json_name(json, "name", bb_tape_file_name(file));
    bb_json_string(json, "type", bb_tape_file_type_name(file->type));
    bb_json_string(json, "format", bb_tape_format_name(file->format));
    json_address(json, "load_address", program, file->load_address);
    json_address(json, "last_address", program && file->data.size > 0,
                 file->load_address + file->data.size - 1);
    json_address(json, "start_address", file->has_start_address, file->start_address);
    bb_json_int(json, "size", (int64_t)file->data.size);
    json_range(job, reading, file->range);
    bb_json_string(json, "condition", bb_tape_condition_name(file->condition));
    bb_json_bool(json, "checked", file->checked);
    bb_json_bool(json, "unscrambled", file->unscrambled);
    bb_json_bool(json, "level", file->is_level);
    if (file->condition != BB_TAPE_SOUND) {
        bb_json_string(json, "problem", file->problem);
        json_time(job, reading, "problem_seconds", file->problem_pulse);
    }
}

static void json_digest(bb_json *json, const char *key, const bb_digest *digest) {
    bb_json_string(json, key, digest->text[0] ? digest->text : NULL);
}

void json_coverage(bb_job *job, tape_reading *reading) {
    if (!job->json.out)
        return;
    bb_json_bool(&job->json, "checked", reading->catalog.judgement.checked);
    json_digest(&job->json, "content_id", &reading->catalog.judgement.content_id);
    json_digest(&job->json, "loader_id", &reading->catalog.judgement.loader_id);
    bb_json_real(&job->json, "accounted", bb_tape_accounted(&reading->tape, &reading->catalog), 4);
    bb_json_array(&job->json, "gaps");
    for (size_t i = 0; i < reading->catalog.gap_count; i++) {
        const bb_tape_gap *gap = &reading->catalog.gaps[i];
        bb_json_object(&job->json, NULL);
        bb_json_string(&job->json, "kind", bb_tape_gap_name(gap->kind));
        json_range(job, reading, gap->range);
        bb_json_int(&job->json, "pulses", (int64_t)(gap->range.end - gap->range.first));
        bb_json_end(&job->json);
    }
    bb_json_end(&job->json);
}
