package dev.dreamdisk.hfsl.api;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.dreamdisk.hfsl.drive.Hfsl;
import dev.dreamdisk.hfsl.drive.Images;
import dev.dreamdisk.hfsl.drive.RunOptions;
import dev.dreamdisk.hfsl.stats.Counter;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class JavaApiTest {
    @TempDir
    Path directory;

    @Tag("long")
    @Test
    void theManualsExamplesCompileAndRun() throws Exception {
        Path docs = Path.of(System.getProperty("dreamdisk.root"), "docs");
        String manual = Files.readString(docs.resolve("reference/java-api.md"))
                + Files.readString(docs.resolve("walkthroughs/placement-idea.md"));
        List<String> arguments = new ArrayList<>(
                List.of("-Xlint:all,-classfile,-path", "-Werror", "-proc:none", "-d", directory.toString()));
        for (Matcher block = Pattern.compile("```java.*?\n(.*?public final class (\\w+).*?)```", Pattern.DOTALL)
                        .matcher(manual);
                block.find(); ) {
            arguments.add(Files.writeString(directory.resolve(block.group(2) + ".java"), block.group(1))
                    .toString());
        }
        assertThat(ToolProvider.getSystemJavaCompiler().run(null, null, null, arguments.toArray(String[]::new)))
                .isZero();

        Path image = directory.resolve("example.img");
        ClassLoader original = Thread.currentThread().getContextClassLoader();
        try (URLClassLoader loader =
                new URLClassLoader(new URL[] {directory.toUri().toURL()}, original)) {
            Thread.currentThread().setContextClassLoader(loader);
            loader.loadClass("com.example.Experiment")
                    .getMethod("main", String[].class)
                    .invoke(null, (Object) new String[0]);
            try (Drive drive = Drive.create(image, Map.of("size", "16M", "gc", "com.example.OldestFirst"))) {
                Random random = new Random(1);
                for (int write = 0; write < 20_000; write++) {
                    drive.writePage(random.nextInt(4096), new byte[4096], Hint.NONE);
                }
            }
            try (Drive drive = Drive.create(
                    directory.resolve("own.img"),
                    Map.of("size", "16M", "pcm_mode", "off", "separation", "com.example.ByAge"))) {
                for (int page = 0; page < 32; page++) {
                    drive.writePage(page % 16, new byte[4096], Hint.NONE);
                }
                assertThat(drive.locate(0).medium()).isEqualTo(Location.Medium.NAND);
            }
        } finally {
            Thread.currentThread().setContextClassLoader(original);
        }

        assertThatIllegalArgumentException()
                .isThrownBy(() -> Drive.open(image))
                .withMessageContaining("com.example.OldestFirst");
        try (Hfsl stopped = Images.open(image, RunOptions.stopped(true))) {
            assertThat(stopped.status().total().get(Counter.GC_PAGES)).isPositive();
            stopped.set(Map.of("gc", "greedy"));
        }
        try (Drive drive = Drive.open(image)) {
            assertThat(drive.blocks()).anyMatch(block -> block.eraseCount() > 0);
        }
    }

    @Test
    void itReadsWritesAndRefuses() throws IOException {
        Path image = directory.resolve("d.img");
        try (Drive drive = Drive.create(image, Map.of("size", "16M", "channels", "4"))) {
            ByteBuffer data = ByteBuffer.wrap("..hello".getBytes(US_ASCII)).position(2);
            drive.write(4094, data, Hint.IMPORTANT);
            assertThat(data.hasRemaining()).isFalse();
            assertThat(drive.readPage(1)).startsWith('l', 'l', 'o', 0);
            assertThat(drive.locate(4096).medium()).isEqualTo(Location.Medium.PCM);
            assertThat(drive.channels()).isEqualTo(4);
            assertThatIllegalArgumentException().isThrownBy(() -> drive.readPage(Long.MAX_VALUE));
            assertThatIllegalArgumentException().isThrownBy(() -> drive.trim(1, Long.MAX_VALUE));
            assertThatThrownBy(() -> Drive.open(image)).hasMessageContaining("in use");
        }
        try (Drive drive = Drive.openReadOnly(image)) {
            assertThat(drive.readPage(0)).endsWith(0, 'h', 'e');
            assertThatThrownBy(() -> drive.writePage(0, new byte[4096], Hint.NONE))
                    .hasMessageContaining("read-only");
        }
    }
}
