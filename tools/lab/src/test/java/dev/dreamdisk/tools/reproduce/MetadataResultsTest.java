package dev.dreamdisk.tools.reproduce;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import org.junit.jupiter.api.Test;

class MetadataResultsTest {
    /**
     * PCM holds 2,240 pages at the end: the journal's 160 commit blocks or all its 1,280, and data for the rest. NAND has taken
     * the other data, and without the layout 7 pages of the journal for each file.
     */
    @Test
    void aJournalThatFitsLeavesNandANinth() throws IOException {
        assertThat(MetadataResults.experiment().text())
                .containsPattern("5 MiB +232 MiB +26.[23] MiB +11.3% +60(\\.0)? MiB +270 MiB");
    }
}
