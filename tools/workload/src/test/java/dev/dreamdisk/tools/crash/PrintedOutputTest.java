package dev.dreamdisk.tools.crash;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.util.Random;
import org.junit.jupiter.api.Test;

class PrintedOutputTest {
    @Test
    void onlyWholeLinesArePromisesUntilTheProgramEnds() throws IOException {
        try (PrintedOutput output = new PrintedOutput(failure -> {})) {
            Files.writeString(output.path(), "row 1\nrow");
            assertThat(output.promisedBytes()).isEqualTo(6);
            Files.writeString(output.path(), " 2\nrow 3");
            assertThat(output.promisedBytes()).isEqualTo(12);
            output.end();
            assertThat(output.promisedBytes()).isEqualTo(17);
            assertThat(output.lastLine(12)).isEqualTo("row 2");
        }
    }

    @Test
    void dotsCountAsTheyCome() throws IOException {
        try (PrintedOutput output = new PrintedOutput(failure -> {})) {
            Files.writeString(output.path(), "...");
            long promised = output.promisedBytes();
            Files.writeString(output.path(), "..");
            output.end();
            assertThat(output.settled(promised)).isEqualTo(3);
        }
    }

    /** A terminal that is not raw adds carriage returns, and may expand tabs. */
    @Test
    void everyByteArrivesAsItWasPrintedAndAtOnce() throws IOException {
        byte[] printed = new byte[300_000];
        new Random(1).nextBytes(printed);
        try (PrintedOutput output = new PrintedOutput(failure -> {});
                OutputStream program = Files.newOutputStream(output.path())) {
            for (int at = 0; at < printed.length; at += 100) {
                printed[at + 99] = '\n';
                program.write(printed, at, 100);
                assertThat(output.promisedBytes()).isEqualTo(at + 100);
            }
            ByteArrayOutputStream kept = new ByteArrayOutputStream();
            output.copyTo(kept, output.size());
            assertThat(kept.toByteArray()).isEqualTo(printed);
        }
    }
}
