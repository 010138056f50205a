package dev.dreamdisk.tools.harness;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;

/** How a command ended, and what it printed. */
public record Result(int status, String out, String err) {
    /** Asserts that the command succeeded. */
    public Result ok() {
        assertThat(status).as("exit status of %s", this).isZero();
        return this;
    }

    /** Asserts a refusal: this status, no output, and one line on standard error that holds each of the words. */
    public Result refused(int expectedStatus, String... words) {
        assertThat(status).as("exit status of %s", this).isEqualTo(expectedStatus);
        assertThat(out).isEmpty();
        assertThat(err).hasLineCount(1).startsWith("dreamdisk: ").doesNotContain("Exception");
        for (String word : words) {
            assertThat(err).contains(word);
        }
        return this;
    }

    /** Standard output as JSON. */
    public JsonNode json() throws IOException {
        return new ObjectMapper().readTree(out);
    }
}
