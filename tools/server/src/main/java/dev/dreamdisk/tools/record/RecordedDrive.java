package dev.dreamdisk.tools.record;

/**
 * What tells a record of this drive from that of another.
 *
 * @param written whether the drive has ever taken a write
 */
public record RecordedDrive(long sizeBytes, boolean written) {}
