package dev.dreamdisk.tools.cli.serve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.dreamdisk.hfsl.api.BlockView;
import dev.dreamdisk.hfsl.api.DataClass;
import dev.dreamdisk.hfsl.api.PlacementPolicy;
import dev.dreamdisk.nbd.harness.NbdClient;
import dev.dreamdisk.nbd.harness.Noise;
import dev.dreamdisk.tools.harness.Cli;
import dev.dreamdisk.tools.harness.Dreamdisk;
import dev.dreamdisk.tools.harness.Result;
import dev.dreamdisk.tools.harness.Server;
import dev.dreamdisk.tools.harness.Shell;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A fatal error on any thread ends the process with one line and status 1, and every answered write is kept. */
@Timeout(300)
@Tag("long")
class FatalErrorIT {
    private static final int CHUNK = 1 << 16;

    @TempDir
    Path directory;

    /** Goes wrong in the way that the property "fault" names, once a file of that name exists. */
    public static final class FailingPolicy implements PlacementPolicy {
        private static Object[] hoard;

        @Override
        public double score(BlockView block, DataClass data) {
            String fault = System.getProperty("fault");
            if (fault == null || !Files.exists(Path.of(fault))) {
                return 0;
            }
            switch (fault) {
                case "heap" -> {
                    // Nothing is let go, so whatever reports the error finds no memory either.
                    while (true) {
                        hoard = new Object[] {hoard};
                    }
                }
                case "stack" -> overflow();
                case "thread" -> new Thread(FailingPolicy::fail).start();
                default -> fail();
            }
            return 0;
        }

        private static void fail() {
            throw new IllegalStateException("made\nup");
        }

        private static int overflow() {
            return 1 + overflow();
        }
    }

    @ParameterizedTest
    @CsvSource({
        "heap,   DREAMDISK_JAVA_OPTS=-Xmx",
        "stack,  StackOverflowError",
        "bug,    IllegalStateException: made up",
        "thread, IllegalStateException: made up",
    })
    void anErrorInAPolicyEndsTheServer(String fault, String words) throws Exception {
        int answered = 0;
        Result result;
        try (Server server = Server.start(
                        directory,
                        serve("-Xmx64m -Dfault=" + fault, "--set", "wear_leveling=" + FailingPolicy.class.getName()));
                NbdClient client = NbdClient.connect(directory.resolve("d.img.sock"))) {
            try {
                for (; ; answered++) {
                    if (answered == 10) {
                        Files.createFile(directory.resolve(fault));
                    }
                    assertThat(client.write(offsetOf(answered), Noise.of(CHUNK)))
                            .isZero();
                }
            } catch (IOException ended) {
                result = server.finish();
            }
        }
        assertOneLine(result, words);
        assertThat(answered).isGreaterThanOrEqualTo(10);
        assertKept(Math.min(answered, 200));
    }

    @Test
    void lackOfMemoryOnAConnectionsThreadEndsTheServer() throws Exception {
        try (Server server = Server.start(directory, serve("-XX:MaxDirectMemorySize=30m"));
                NbdClient client = NbdClient.connect(directory.resolve("d.img.sock"))) {
            assertThat(client.write(0, Noise.of(CHUNK))).isZero();
            assertThatThrownBy(() -> client.read(0, 8 << 20)).isInstanceOf(IOException.class);
            assertOneLine(server.finish(), "out of memory", "direct buffer memory");
        }
        assertKept(1);
    }

    @Test
    void lackOfMemoryOnTheMainThreadIsOneLineToo() throws Exception {
        Cli.run("create", directory.resolve("d.img"), "--size", "16M").ok();
        Shell.run(directory, serve("-XX:MaxDirectMemorySize=1k -Xmx6g", "--run", "true"))
                .refused(1, "out of memory", "DREAMDISK_JAVA_OPTS=-Xmx12g");
        assertKept(0);
    }

    private static long offsetOf(int write) {
        return (long) (write % 200) * CHUNK;
    }

    private static List<String> serve(String javaOptions, String... arguments) {
        List<String> command = new ArrayList<>(List.of(
                "env",
                "DREAMDISK_JAVA_OPTS=" + javaOptions,
                "DREAMDISK_CLASSPATH=" + Dreamdisk.ROOT + "/tools/cli/target/test-classes"));
        command.addAll(Dreamdisk.command("serve", "d.img", "--size", "16M"));
        command.addAll(List.of(arguments));
        return command;
    }

    private static void assertOneLine(Result result, String... words) {
        assertThat(result.status()).as("exit status of %s", result).isEqualTo(1);
        assertThat(result.err()).hasLineCount(1).startsWith("dreamdisk: ").contains(words);
    }

    private void assertKept(int writes) throws Exception {
        try (Server server = Server.start(directory, serve(""));
                NbdClient client = NbdClient.connect(directory.resolve("d.img.sock"))) {
            for (int write = 0; write < writes; write++) {
                assertThat(client.read(offsetOf(write), CHUNK)).isEqualTo(Noise.of(CHUNK));
            }
            server.stop().ok();
        }
        Cli.run("check", directory.resolve("d.img")).ok();
    }
}
