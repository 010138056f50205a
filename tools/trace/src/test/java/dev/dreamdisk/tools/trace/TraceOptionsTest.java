package dev.dreamdisk.tools.trace;

import static dev.dreamdisk.tools.trace.Traces.options;
import static dev.dreamdisk.tools.trace.Traces.read;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TraceOptionsTest {
    @ParameterizedTest
    @CsvSource({
        "--columns when=1, --columns: 'when' is not one of",
        "--units length=K, --units: 'length' is not one of",
        "--operations 0=erase, --operations: 'erase' is not one of",
        "--event G, --event: 'G' is not one of",
        "--event DQ, --event: 'DQ' is not one of"
    })
    void aWrongWordIsNamed(String flag, String message) {
        assertThatIllegalArgumentException().isThrownBy(() -> options(flag)).withMessageStartingWith(message);
    }

    @Test
    void columnsMakeATraceCsvWhateverItsShape() throws IOException {
        String columns = "--columns size=2,offset=3,operation=4";
        String units = "--units offset=bytes,size=bytes";
        assertThat(read("0,512,4096,w,0\n", columns, units).requests()).containsExactly("write 0:4096+512 @0");
        assertThat(read("0,512,4096,w,0\n", columns, units, "--format csv").format())
                .isEqualTo(TraceFormat.CSV);
        assertThatIllegalArgumentException()
                .isThrownBy(() -> options(columns, "--format spc"))
                .withMessageContaining("--format spc");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "0,1,512,w,0 | --event Q",
                "fio version 2 iolog | --operations w=read",
                "8,0 0 1 0.0 42 D W 0 + 1 [a] | --operations w=read"
            })
    void anOptionThatWouldDoNothingIsRefused(String trace, String flag) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> read(trace, flag))
                .withMessageStartingWith(flag.split(" ")[0]);
    }
}
