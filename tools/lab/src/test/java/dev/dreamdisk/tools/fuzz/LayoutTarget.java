package dev.dreamdisk.tools.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import dev.dreamdisk.hfsl.layout.DiskLayout;
import dev.dreamdisk.hfsl.layout.LayoutReader;
import dev.dreamdisk.hfsl.layout.Structure;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.HexFormat;

/**
 * The input is a list of an address (2 bytes) and the 4 bytes that go there, in 8 KiB that repeat all over a disk of 1 TiB.
 * Reading its layout must stay on the disk and within its limit, and must not throw.
 */
public final class LayoutTarget {
    private static final int PERIOD = 8192;
    private static final long SIZE = 1L << 40;

    private LayoutTarget() {}

    /** An ext4 of 4 KiB blocks and one group, whose journal has one extent, in the first partition of an MBR. */
    static byte[] seed() {
        return HexFormat.of()
                .parseHex(("c201 83000000 c601 10000000 ca01 00001000 fe01 55aa0000 0404 00400000 1804 02000000"
                                + " 2004 00800000 2804 00010000 3804 53ef0000 5c04 04000000 6004 40000000 e004 08000000"
                                + " 0010 02000000 0410 03000000 0810 05000000 a013 00000800 a813 0af30100 b813 00040000"
                                + " bc13 00100000")
                        .replace(" ", ""));
    }

    public static void fuzzerTestOneInput(byte[] input) throws IOException {
        byte[] pattern = new byte[PERIOD + 4];
        for (ByteBuffer rest = ByteBuffer.wrap(input).order(ByteOrder.LITTLE_ENDIAN); rest.remaining() >= 6; ) {
            rest.get(pattern, rest.getChar() % PERIOD, 4);
        }
        long[] bytesRead = {0};
        DiskLayout layout = LayoutReader.read(
                (offset, into) -> {
                    assertThat(offset).isBetween(0L, SIZE - into.length);
                    bytesRead[0] += into.length;
                    System.arraycopy(pattern, (int) (offset % PERIOD), into, 0, into.length);
                },
                SIZE);
        assertThat(bytesRead[0]).isLessThanOrEqualTo(2 << 20);
        assertThat(layout.journalBytes()).isBetween(0L, SIZE);
        assertThat(layout.at(SIZE)).isEqualTo(Structure.UNKNOWN);
        assertThat(layout.endOf(SIZE)).isEqualTo(Long.MAX_VALUE);
    }
}
