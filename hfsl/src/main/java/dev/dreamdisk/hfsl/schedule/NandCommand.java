package dev.dreamdisk.hfsl.schedule;

import dev.dreamdisk.model.device.WordlineContent;
import org.jspecify.annotations.Nullable;

/** A place in a channel's queue, with the fields of Table III of Li et al. */
final class NandCommand {
    enum Opcode {
        READ,
        PROGRAM,
        ERASE
    }

    long id;
    Opcode op = Opcode.READ;

    /** The flag of Table III. */
    boolean completed = true;

    /** The ppn of Table III: a wordline, and for an erase the block's first. */
    int wordline;

    /** The mask of the wordline's pages that a read wants. */
    int pages;

    @Nullable
    WordlineContent buffer;

    /** The device clock when it was queued. It takes the place of the table's reserved field. */
    double queuedSeconds;
}
