package dev.dreamdisk.model.image;

/**
 * The extents that hold PCM's or NAND's bytes. There are more than the device fills, and those lie apart, in the slack. An
 * address in the area counts through all extents in their order.
 */
public record ExtentArea(int extentBytes, long homeOffset, int homeExtents, long slackOffset, int slackExtents) {
    public int extents() {
        return homeExtents + slackExtents;
    }

    public long homeBytes() {
        return (long) homeExtents * extentBytes;
    }

    public long addressOf(int extent) {
        return (long) extent * extentBytes;
    }

    public long fileOffset(long address) {
        return address < homeBytes() ? homeOffset + address : slackOffset + address - homeBytes();
    }
}
