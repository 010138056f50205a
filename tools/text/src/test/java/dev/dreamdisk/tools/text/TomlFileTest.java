package dev.dreamdisk.tools.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TomlFileTest {
    @Test
    void entriesKeepTheirOrderAndLines() throws IOException {
        String text = """
                # a drive
                temperature = 30.0
                seed = 1_000
                pins = [
                  "0-1M",  # the superblock

                  "8M-9M",
                ]
                [serve]
                run = \"""
                a # b
                c\"""
                tls = { on = true }
                """;
        assertThat(read(text.getBytes(UTF_8)))
                .containsExactly(
                        "2: temperature=30",
                        "3: seed=1000",
                        "4: pins=0-1M,8M-9M",
                        "10: serve.run=a # b\nc",
                        "13: serve.tls.on=true");
    }

    @Test
    void untidyFilesGiveTheSameEntries() throws IOException {
        List<String> clean = read("#\nssw = \"8K\"\ncoding = \"plain\"\nspare = 0.07\n".getBytes(UTF_8));
        String untidy = "; r\u00e9glages\r\n\tSSW\t=\t8K # small\r\nCoding='plain';\r\n  spare=0.07 ; 7%";
        assertThat(read(untidy.getBytes(UTF_16))).isEqualTo(clean);
        assertThat(read(untidy.getBytes(ISO_8859_1))).isEqualTo(clean);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "spare = 0,07|not valid TOML",
                "coding = \"plain|not valid TOML",
                "coding =|coding has no value",
                "pins = [1,|not valid TOML",
                "coding plain|expected KEY = VALUE",
                "SEED = 2|already set on line 1",
                "pins = [[1]]|plain values",
                "name = \"caf\u00e9\"|not UTF-8"
            })
    void aBadLineIsNamed(String line, String cause) {
        assertThatIOException()
                .isThrownBy(() -> read(("seed = 1\n" + line + "\nssw = 0\n").getBytes(ISO_8859_1)))
                .withMessageStartingWith("p.toml, line 2: ")
                .withMessageContaining(cause);
    }

    private static List<String> read(byte[] bytes) throws IOException {
        return TomlFile.read(LineReader.of(new ByteArrayInputStream(bytes), "p.toml")).stream()
                .map(entry -> entry.where().replace("p.toml, line ", "") + ": " + entry.key() + "=" + entry.value())
                .toList();
    }
}
