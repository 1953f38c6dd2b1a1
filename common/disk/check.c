/* The checks of the disk as a whole; those of single files are in check_files.c. */
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "common/disk/findings.h"

/* Fewer unowned blocks than this are not taken for a loader's. */
enum { LEAST_LOADER_BLOCKS = 16 };

static const bb_place nowhere = {0};

const char *bb_severity_name(bb_severity severity) {
    return severity == BB_FAULT ? "fault" : severity == BB_WARNING ? "warning" : "note";
}

void bb_report(const bb_checker *checker, bb_severity severity, const char *kind,
               const bb_entry *entry, bb_place place, const char *format, ...) {
    bb_findings *findings = checker->findings;
    size_t at = findings->count;
    for (; at > 0 && findings->items[at - 1].severity < severity; at--)
        continue;
    for (size_t i = at; severity == BB_NOTE && i > 0 && findings->items[i - 1].severity == BB_NOTE;
         i--)
        if (strcmp(findings->items[i - 1].kind, kind) == 0) {
            findings->items[i - 1].count++;
            return;
        }
    bb_finding *items =
        bb_grow(findings->items, &findings->capacity, findings->count + 1, sizeof *items);
    if (!items) {
        findings->out_of_memory = true;
        return;
    }
    findings->items = items;
    memmove(&items[at + 1], &items[at], (findings->count++ - at) * sizeof *items);
    findings->totals[severity]++;
    items[at] = (bb_finding){
        .severity = severity, .kind = kind, .place = place, .has_file = entry != NULL, .count = 1};
    if (entry)
        bb_entry_text(entry, items[at].file);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(items[at].message, sizeof items[at].message, format, arguments);
    va_end(arguments);
}

static void check_form(const bb_checker *checker) {
    const bb_disk *disk = checker->disk;
    const bb_place header_place = bb_disk_header_place(disk);
    const uint8_t *header = bb_disk_block(disk, header_place);
    const bb_disk_label label = bb_disk_read_label(disk);
    if (bb_disk_fits_1541(disk) && disk->tracks > BB_STANDARD_TRACKS)
        bb_report(checker, BB_NOTE, "extra_tracks", NULL, nowhere, "the disk has %u tracks",
                  disk->tracks);
    if (bb_bam_kind_of(disk) != BB_BAM_STANDARD)
        bb_report(checker, BB_NOTE, "extended_bam", NULL, header_place,
                  "the BAM covers 40 tracks, in the %s layout",
                  bb_bam_kind_name(bb_bam_kind_of(disk)));
    if (label.write_protected || !label.version)
        bb_report(checker, BB_NOTE, "dos_version", NULL, header_place,
                  "the DOS version byte is $%02X%s", label.version,
                  label.write_protected ? ", which protects the disk from writing" : "");
    if (!bb_same_place(bb_link(header), bb_directory_start(disk)))
        bb_report(checker, BB_NOTE, "header_link", NULL, header_place,
                  "the header links to track %u sector %u, not to the directory", header[0],
                  header[1]);
    if (bb_disk_fits_1541(disk) && header[BB_HEADER_SIDES] & BB_DOUBLE_SIDED)
        bb_report(checker, BB_NOTE, "double_sided_flag", NULL, header_place,
                  "the header says double-sided, and the image has one side");
    if (memcmp(disk->id, label.id, sizeof disk->id) != 0)
        bb_report(checker, BB_NOTE, "id_mismatch", NULL, header_place,
                  "the sector headers have ID $%02X $%02X, and the BAM shows $%02X $%02X",
                  disk->id[0], disk->id[1], label.id[0], label.id[1]);
    if (bb_disk_is_geos(disk))
        bb_report(checker, BB_NOTE, "geos", NULL, nowhere,
                  "a GEOS disk; the DOS's validate would ruin it");
    if (checker->usage->owners[0].use == BB_USE_BOOT)
        bb_report(checker, BB_NOTE, "boot_sector", NULL, bb_place_at(1, 0), "a C128 boot sector");
}

static void check_counts(const bb_checker *checker) {
    for (unsigned track = 1; track <= checker->disk->tracks; track++) {
        const unsigned stored = bb_bam_stored_count(checker->disk, track);
        const unsigned marked = bb_bam_marked_count(checker->disk, track);
        if (stored != marked)
            bb_report(checker, BB_WARNING, "bam_count", NULL, bb_place_at(track, 0),
                      "the BAM counts %u free blocks on track %u and marks %u; %s", stored, track,
                      marked, checker->bam_remedy);
    }
}

typedef struct {
    unsigned count;
    bb_place first;
} tally;

static void add(tally *blocks, bb_place place, bool applies) {
    if (applies && !blocks->count++)
        blocks->first = place;
}

static void check_system_blocks(const bb_checker *checker) {
    const bb_disk *disk = checker->disk;
    tally directory = {0}, boot = {0}, unreadable = {0};
    bb_place place = {1, 0};
    for (unsigned i = 0; i < disk->block_count; i++, place = bb_disk_next_place(disk, place)) {
        const bb_use use = checker->usage->owners[i].use;
        const bool is_free = bb_bam_is_free(disk, place);
        const unsigned dos_error = bb_disk_block_error(disk, place);
        add(&directory, place, is_free && (use == BB_USE_SYSTEM || use == BB_USE_DIRECTORY));
        add(&boot, place, is_free && use == BB_USE_BOOT);
        add(&unreadable, place, use == BB_USE_NONE && bb_dos_error_of_byte(disk->error_bytes[i]));
        if (dos_error && (use == BB_USE_SYSTEM || use == BB_USE_BOOT))
            bb_report(checker, BB_FAULT, "unreadable", NULL, place,
                      "track %u sector %u, a system block, has error %u (%s)", place.track,
                      place.sector, dos_error, bb_dos_error_cause(dos_error));
    }
    /* Editors of directory art often leave the blocks that they add unallocated. */
    if (directory.count)
        bb_report(
            checker, checker->has_art ? BB_WARNING : BB_FAULT, "marked_free", NULL, directory.first,
            "directory or BAM blocks marked free: %u, from track %u sector %u; %s", directory.count,
            directory.first.track, directory.first.sector, checker->bam_remedy);
    if (boot.count)
        bb_report(checker, BB_FAULT, "boot_marked_free", NULL, boot.first,
                  "boot blocks marked free: %u, from track %u sector %u; %s", boot.count,
                  boot.first.track, boot.first.sector, checker->bam_remedy);
    if (unreadable.count)
        bb_report(
            checker, BB_WARNING, "read_errors", NULL, unreadable.first,
            "blocks with errors outside any file: %u, from track %u sector %u; wear or copy protection, see gcrtool scan",
            unreadable.count, unreadable.first.track, unreadable.first.sector);
}

static bool is_unowned(const bb_checker *checker, bb_place place) {
    const int index = bb_disk_block_index(checker->disk, place);
    return index >= 0 && checker->usage->owners[index].use == BB_USE_NONE &&
           bb_bam_covers(checker->disk, place.track) && !bb_bam_is_free(checker->disk, place);
}

/* Tells the remains of files, whose blocks link to each other, from a track loader's raw data. */
static void sort_unowned(bb_checker *checker) {
    const bb_disk *disk = checker->disk;
    bool is_target[BB_MAX_BLOCKS] = {false};
    unsigned chained = 0, ends = 0;
    for (bb_place place = {1, 0}; place.track <= disk->tracks;
         place = bb_disk_next_place(disk, place)) {
        const bb_place link = bb_link(bb_disk_block(disk, place));
        if (!is_unowned(checker, place))
            continue;
        ends += !link.track && link.sector > 1;
        const int target = bb_disk_block_index(disk, link);
        if (target >= 0 && is_unowned(checker, link) && !is_target[target]) {
            is_target[target] = true;
            chained++;
        }
    }
    checker->has_loader = checker->unowned >= LEAST_LOADER_BLOCKS &&
                          chained < checker->unowned / 2 && checker->usage->directory.count;
    checker->unowned_chains = checker->has_loader ? 0 : chained + ends;
}

static void check_unowned(const bb_checker *checker) {
    const bb_place first = checker->first_unowned;
    if (checker->has_loader)
        bb_report(checker, BB_NOTE, "track_loader", NULL, first,
                  "%u allocated blocks hold raw data outside any file, as for a track loader",
                  checker->unowned);
    else if (checker->unowned)
        bb_report(checker, BB_WARNING, "unowned_blocks", NULL, first,
                  "allocated blocks that no file owns: %u, from track %u sector %u; %s",
                  checker->unowned, first.track, first.sector, checker->bam_remedy);
}

static void check_directory_chain(const bb_checker *checker, bb_severity severity) {
    bb_chain chain;
    if (bb_directory_follow(checker->disk, &chain))
        chain.end = BB_CHAIN_BAD_LINK;
    if (chain.end != BB_CHAIN_SOUND)
        bb_report(checker, severity,
                  chain.end == BB_CHAIN_LOOPS      ? "directory_loop"
                  : chain.end == BB_CHAIN_BAD_LINK ? "directory_bad_link"
                                                   : "directory_unreadable",
                  NULL, chain.fault, "%s", checker->usage->directory_fault.message);
}

static void check_disk(bb_checker *checker) {
    const bb_disk *disk = checker->disk;
    const bb_place header = bb_disk_header_place(disk);
    const unsigned header_error = bb_disk_block_error(disk, header);
    if (header_error) {
        bb_report(
            checker, BB_FAULT, "header_unreadable", NULL, header,
            "the BAM on track %u has error %u (%s), so the DOS cannot use the disk; see gcrtool scan",
            header.track, header_error, bb_dos_error_cause(header_error));
        check_directory_chain(checker, BB_FAULT);
        return;
    }
    check_form(checker);
    if (bb_disk_is_cpm(disk)) {
        bb_report(
            checker, BB_NOTE, "cpm", NULL, nowhere,
            "a CP/M disk, whose own file system is not checked; the DOS's directory means nothing on it");
        check_directory_chain(checker, BB_NOTE);
        return;
    }
    check_directory_chain(checker, BB_FAULT);
    bb_check_files(checker);
    check_counts(checker);
    check_system_blocks(checker);
    check_unowned(checker);
}

static const char *bam_remedy(const bb_checker *checker) {
    if (bb_disk_is_geos(checker->disk))
        return "validate the disk under GEOS";
    if (checker->has_loader)
        return "do not write to this disk or validate it";
    return checker->disk->format == BB_DISK_NIB ? "convert it to G64 and run d64tool validate"
                                                : "d64tool validate mends the BAM";
}

bb_status bb_disk_check(const bb_disk *disk, bb_findings *findings, bb_error *error) {
    bb_usage usage;
    *findings = (bb_findings){0};
    const bb_status status = bb_usage_survey(disk, &usage, error);
    if (status == BB_OK) {
        bb_checker checker = {.disk = disk, .usage = &usage, .findings = findings};
        checker.unowned = bb_usage_unowned(disk, &usage, &checker.first_unowned);
        sort_unowned(&checker);
        checker.bam_remedy = bam_remedy(&checker);
        check_disk(&checker);
    }
    bb_usage_free(&usage);
    if (findings->out_of_memory)
        return bb_out_of_memory(error);
    return status;
}

void bb_findings_free(bb_findings *findings) {
    free(findings->items);
    *findings = (bb_findings){0};
}
