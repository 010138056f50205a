package dev.dreamdisk.tools.dist;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Holds the output that a page shows against that of a real run. */
final class Shown {
    private Shown() {}

    /** Each pattern has one group, which is a number. Line breaks and runs of spaces count as one space. */
    static void assertFigures(String shown, String real, double percent, String... patterns) {
        for (String pattern : patterns) {
            assertThat(figure(real, pattern))
                    .as("%s in %s", pattern, real)
                    .isCloseTo(figure(shown, pattern), withinPercentage(percent));
        }
    }

    private static double figure(String text, String pattern) {
        Matcher found = Pattern.compile(pattern).matcher(text.replaceAll("\\s+", " "));
        assertThat(found.find()).as("%s in %s", pattern, text).isTrue();
        return Double.parseDouble(found.group(1));
    }
}
