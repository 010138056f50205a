package dev.dreamdisk.tools.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.reflect.Method;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Replays what tools/dev/fuzz has kept: one input a line, in Base64. */
class CorpusTest {
    @ParameterizedTest
    @ValueSource(strings = {"Nbd", "Image", "Wordline", "Control", "Trace", "Layout"})
    @Timeout(120)
    void noInputBreaksItsTarget(String name) throws Exception {
        Method target = target(name).getMethod("fuzzerTestOneInput", byte[].class);
        List<String> corpus = Files.readAllLines(
                Path.of(System.getProperty("dreamdisk.root")).resolve("tools/lab/src/test/corpus/" + name));
        assertThat(corpus).hasSizeGreaterThan(5);
        for (String line : corpus) {
            target.invoke(null, (Object) Base64.getDecoder().decode(line));
        }
    }

    /** Prints a valid input for the target named, which gets a fuzzer past the magic numbers. */
    public static void main(String[] args) throws Exception {
        System.out.println(Base64.getEncoder().encodeToString((byte[])
                target(args[0]).getDeclaredMethod("seed").invoke(null)));
    }

    private static Class<?> target(String name) throws ClassNotFoundException {
        return Class.forName(CorpusTest.class.getPackageName() + "." + name + "Target");
    }
}
