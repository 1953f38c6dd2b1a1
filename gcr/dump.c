#include <stdlib.h>

#include "common/base/text.h"
#include "common/disk/surface_edit.h"
#include "common/formats/formats.h"
#include "common/text/hex_dump.h"
#include "common/text/petscii.h"
#include "gcr/gcrtool.h"

enum { RAW_COLUMNS = 20, LEAST_RUN = 3 };

typedef struct {
    unsigned half_track;
    int sector;
} request;

/* Bytes as the drive reads them, with runs as "55*9". */
static void print_raw(bb_job *job, const char *label, bb_span raw) {
    unsigned column = 0;
    bb_job_printf(job, "        %-4s", label);
    for (size_t at = 0; at < raw.size; column++) {
        size_t run = 1;
        while (at + run < raw.size && raw.data[at + run] == raw.data[at])
            run++;
        bb_job_printf(job, "%s%02x", column && column % RAW_COLUMNS == 0 ? "\n             " : " ",
                      raw.data[at]);
        if (run >= LEAST_RUN)
            bb_job_printf(job, "*%zu", run);
        at += run >= LEAST_RUN ? run : 1;
    }
    bb_job_printf(job, "\n");
}

static void show_bits(bb_job *job, const char *key, const bb_track *track, uint32_t at,
                      uint32_t bits) {
    bb_bytes raw = {0};
    bb_track_copy_out(track, at, bb_bits_as_bytes(bits), &raw);
    bb_json_hex(&job->json, key, bb_bytes_span(&raw));
    if (raw.size && !bb_given(job->call, "brief"))
        print_raw(job, key, bb_bytes_span(&raw));
    bb_bytes_free(&raw);
}

static void show_header_fields(bb_job *job, const uint8_t *header) {
    const uint8_t id[] = {header[BB_FIELD_ID1], header[BB_FIELD_ID2]};
    char text[BB_NAME_TEXT_SIZE(2)];
    bb_job_printf(job, " track %u sector %u, ID \"%s\",", header[BB_FIELD_TRACK],
                  header[BB_FIELD_SECTOR], bb_name_to_text((bb_span){id, 2}, text, sizeof text));
    bb_json_int(&job->json, "track", header[BB_FIELD_TRACK]);
    bb_json_int(&job->json, "sector", header[BB_FIELD_SECTOR]);
    bb_json_name(&job->json, "id", (bb_span){id, 2});
}

static void show_fields(bb_job *job, const bb_segment *segment) {
    const bool is_header = segment->kind == BB_SEGMENT_HEADER;
    const uint8_t checksum =
        is_header ? segment->bytes[BB_FIELD_CHECKSUM] : segment->bytes[BB_DATA_CHECKSUM];
    if (is_header)
        show_header_fields(job, segment->bytes);
    bb_job_printf(job, " mark $%02x, checksum $%02x", segment->bytes[0], checksum);
    if (!segment->checksum_ok)
        bb_job_printf(job, " (should be $%02x)", segment->right_checksum);
    if (segment->illegal_codes)
        bb_job_printf(job, ", bad GCR (%u)", segment->illegal_codes);
    bb_job_printf(job, ", gap %u", bb_bits_as_bytes(segment->gap_bits));
    bb_json_int(&job->json, "mark", segment->bytes[0]);
    bb_json_int(&job->json, "checksum", checksum);
    bb_json_bool(&job->json, "checksum_ok", segment->checksum_ok);
    bb_json_int(&job->json, "bad_gcr_bytes", segment->illegal_codes);
    bb_json_int(&job->json, "gap_bytes", bb_bits_as_bytes(segment->gap_bits));
}

static void show_segment(bb_job *job, const bb_track *track, const bb_segment *segment) {
    bb_json_object(&job->json, NULL);
    bb_json_string(&job->json, "kind", bb_segment_kind_name(segment->kind));
    bb_json_int(&job->json, "bit", segment->at);
    bb_json_int(&job->json, "sync_bits", segment->sync_bits);
    bb_job_printf(job, "%4u.%u  sync %u, %s:", segment->at / 8, segment->at % 8, segment->sync_bits,
                  bb_segment_kind_name(segment->kind));
    if (segment->kind == BB_SEGMENT_OTHER)
        bb_job_printf(job, " %u bytes", bb_bits_as_bytes(segment->body_bits));
    else
        show_fields(job, segment);
    bb_job_printf(job, "\n");
    show_bits(job, "gcr", track, segment->at, segment->body_bits);
    if (segment->kind == BB_SEGMENT_DATA) {
        const bb_span data = {&segment->bytes[BB_DATA_START], BB_BLOCK_SIZE};
        bb_json_hex(&job->json, "data", data);
        if (!bb_given(job->call, "brief"))
            bb_hex_dump(&job->out, data, 0);
    }
    show_bits(job, "gap", track, segment->at + segment->body_bits, segment->gap_bits);
    bb_json_end(&job->json);
}

/* Returns how many blocks it showed. A sector is each header of that number and what follows. */
static unsigned show_segments(bb_job *job, const bb_track *track, const bb_syncs *syncs,
                              int sector) {
    unsigned shown = 0;
    bb_json_array(&job->json, "blocks");
    for (unsigned i = 0; i < syncs->count; i++) {
        bb_segment segment;
        bb_segment_read(track, syncs, i, &segment);
        if (sector != BB_EVERY_SECTOR &&
            (segment.kind != BB_SEGMENT_HEADER || segment.bytes[BB_FIELD_SECTOR] != sector))
            continue;
        show_segment(job, track, &segment);
        shown++;
        if (sector == BB_EVERY_SECTOR)
            continue;
        bb_segment_read(track, syncs, (i + 1) % syncs->count, &segment);
        if (segment.kind != BB_SEGMENT_HEADER)
            show_segment(job, track, &segment);
    }
    bb_json_end(&job->json);
    return shown;
}

static bb_status dump_track(bb_job *job, const bb_track *track, const request *wanted,
                            bb_error *error) {
    const double number = bb_track_number(wanted->half_track);
    if (!track->bit_count)
        return bb_fail(error, BB_DAMAGED,
                       "nothing is recorded on track %g; gcrtool scan lists the tracks", number);
    bb_syncs syncs;
    bb_track_find_syncs(track, &syncs);
    bb_job_printf(job, "track %g: %u bytes at density %u, %u syncs%s\n", number,
                  track->bit_count / 8, track->density, syncs.count,
                  syncs.killer ? " that end (a killer track)" : "");
    bb_json_real(&job->json, "track", number, (int)wanted->half_track % 2);
    bb_json_int(&job->json, "bytes", track->bit_count / 8);
    bb_json_int(&job->json, "density", track->density);
    if (!syncs.count)
        show_bits(job, "gcr", track, 0, track->bit_count);
    if (!show_segments(job, track, &syncs, wanted->sector) && wanted->sector != BB_EVERY_SECTOR)
        return bb_fail(
            error, BB_DAMAGED,
            "track %g has no header for sector %d; leave the sector out to see what it has", number,
            wanted->sector);
    return BB_OK;
}

static bb_status dump_disk(bb_job *job, bb_disk *disk, bb_error *error) {
    request wanted = *(const request *)job->context;
    if (bb_disk_need_gcr(disk, error) != BB_OK ||
        bb_place_half_track(disk, &wanted.half_track, error) != BB_OK)
        return error->status;
    bb_floppy *floppy = bb_disk_floppy(disk, error);
    if (!floppy)
        return error->status;
    const bb_status status =
        dump_track(job, bb_floppy_track(floppy, wanted.half_track), &wanted, error);
    free(floppy);
    return status;
}

static bb_status dump_one(bb_job *job, bb_error *error) {
    return bb_job_with_disk(job, dump_disk, error);
}

static bb_status dump(const bb_call *call, bb_error *error) {
    request wanted;
    if (parse_place(call, &wanted.half_track, &wanted.sector, error) != BB_OK)
        return error->status;
    const bb_batch batch = {
        .kind = &bb_disk_input, .each = dump_one, .context = &wanted, .operand_count = 1};
    return bb_batch_run(call, &batch, error);
}

const bb_verb dump_verb = {
    .name = "dump",
    .operands = "IMAGE TRACK [SECTOR]",
    .summary = "Show a track's syncs, headers, data and gaps, raw and decoded",
    .description =
        "TRACK may be a half track, such as 18.5. Each block starts with its place as byte.bit. Syncs are "
        "counted in bits and gaps in bytes; 55*9 is nine bytes of $55.",
    .options = BB_OPTIONS({.name = "brief", .help = "One line for each block, without its bytes"}),
    .examples =
        BB_EXAMPLES({"gcrtool dump game.g64 18 --brief", "The layout of the directory track"},
                    {"gcrtool dump game.g64 18 0", "Every byte of the BAM's sector"}),
    .groups = BB_GROUP_JSON,
    .run = dump,
};
