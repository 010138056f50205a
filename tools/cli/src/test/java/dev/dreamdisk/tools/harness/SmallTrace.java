package dev.dreamdisk.tools.harness;

import dev.dreamdisk.tools.text.Human;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Traces in the SPC format that take no time to replay. */
public final class SmallTrace {
    private SmallTrace() {}

    /** 4 KiB requests at random in 16 MiB, one every 10 ms; every fourth is a read. */
    public static String random(int requests) {
        SplittableRandom random = new SplittableRandom(1);
        return IntStream.range(0, requests)
                .mapToObj(index -> line(random.nextInt(4096), index % 4 == 3 ? 'r' : 'w', index))
                .collect(Collectors.joining());
    }

    public static String line(int page, char operation, int hundredths) {
        return Human.format("0,%d,4096,%c,%.2f\n", 8 * page, operation, hundredths / 100.0);
    }
}
