package dev.dreamdisk.tools.scratch;

import java.util.Set;

/**
 * One run of a command on a scratch filesystem.
 *
 * @param seconds from its start until all that it wrote had reached the disk
 * @param left the files of the recording that were there at the end
 * @param interrupted whether it was ended from outside
 */
public record Run(
        Filesystem filesystem,
        Recording recording,
        double seconds,
        long journalPages,
        Set<String> left,
        int status,
        boolean interrupted) {}
