package dev.dreamdisk.tools.scratch;

import java.util.Set;

/**
 * One run of a command on a scratch filesystem.
 *
 * @param seconds from its start until all that it wrote had reached the disk
 * @param survivingFiles the files of the recording that were there at the end
 */
public record RecordedRun(
        Filesystem filesystem,
        Recording recording,
        double seconds,
        long journalPages,
        Set<String> survivingFiles,
        End end) {
    /**
     * How the command ended.
     *
     * @param interrupted whether that came from outside
     * @param entries the recording's size at that time; later entries come from the closing sync
     * @param leftProcesses whether other processes were still at work in the filesystem
     */
    public record End(int status, boolean interrupted, int entries, boolean leftProcesses) {}
}
