package dev.dreamdisk.tools.watch;

import dev.dreamdisk.hfsl.layout.DiskLayout;
import dev.dreamdisk.hfsl.layout.Structure;
import dev.dreamdisk.tools.scratch.Filesystem;
import java.util.List;
import java.util.Set;

/**
 * One run of a command on a scratch filesystem.
 *
 * @param seconds from its start until all that it wrote had reached the disk
 * @param layout what a drive would learn of the filesystem
 * @param survivingFiles the files of the recording that were there at the end
 * @param events in order of time
 * @param mountOptions as the kernel lists them, with the filesystem's defaults
 */
public record RecordedRun(
        Filesystem filesystem,
        Recording recording,
        double seconds,
        DiskLayout layout,
        Set<String> survivingFiles,
        End end,
        List<FileEvent> events,
        List<String> mountOptions) {
    /**
     * How the command ended.
     *
     * @param status 0 if it was stopped
     * @param interrupted whether a signal to this process stopped it
     * @param entries the recording's size at that time; later entries come from the closing sync
     */
    public record End(int status, boolean interrupted, int entries) {}

    public long journalPages() {
        return layout.journalBytes() / FilesystemLayout.PAGE_BYTES;
    }

    /** What the filesystem keeps in the page that an entry wrote, as far as its address tells. */
    public Structure structureOf(int entry) {
        return layout.at((long) recording.page(entry) * FilesystemLayout.PAGE_BYTES);
    }

    /** Whether the filesystem tells the drive of the space that it frees. Btrfs and F2FS do by default. */
    public boolean discards() {
        return mountOptions.stream().anyMatch(option -> option.equals("discard") || option.startsWith("discard="));
    }
}
