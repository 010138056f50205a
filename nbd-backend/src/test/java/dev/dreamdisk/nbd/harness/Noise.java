package dev.dreamdisk.nbd.harness;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.Arrays;
import java.util.SplittableRandom;

/** Data in which a byte out of place shows. */
public final class Noise {
    private Noise() {}

    /** The same bytes for the same length. */
    public static byte[] of(int length) {
        byte[] data = new byte[length];
        new SplittableRandom(length).nextBytes(data);
        return data;
    }

    public static void assertRoundTrip(NbdClient client, long offset, int length) throws IOException {
        byte[] data = of(length);
        assertThat(client.write(offset, data)).isZero();
        assertThat(Arrays.mismatch(client.read(offset, length), data)).isEqualTo(-1);
    }
}
