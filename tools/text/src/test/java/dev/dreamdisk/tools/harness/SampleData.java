package dev.dreamdisk.tools.harness;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.util.Arrays;
import java.util.SplittableRandom;

/** Contents for a test's writes. */
public final class SampleData {
    private SampleData() {}

    /** Text that compresses about as prose does. */
    public static byte[] text(int bytes) {
        String[] words =
                "the wordline rests between two programs and its threshold voltage recovers while charge leaves oxide traps"
                        .split(" ");
        SplittableRandom random = new SplittableRandom(1);
        StringBuilder text = new StringBuilder();
        while (text.length() < bytes) {
            text.append(words[random.nextInt(words.length)]).append(random.nextInt(12) == 0 ? ".\n" : " ");
        }
        return Arrays.copyOf(text.toString().getBytes(US_ASCII), bytes);
    }
}
