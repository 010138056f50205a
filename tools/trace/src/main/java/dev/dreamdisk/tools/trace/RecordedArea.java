package dev.dreamdisk.tools.trace;

/**
 * The bytes from {@code start} up to {@code end} of a recorded drive, as that drive knew them.
 *
 * @param holds what the filesystem keeps there, such as {@code journal} or {@code data}
 */
public record RecordedArea(String filesystem, String holds, long start, long end) {}
