package dev.dreamdisk.tools.trace.table;

import static dev.dreamdisk.tools.trace.Traces.assertRefused;
import static dev.dreamdisk.tools.trace.Traces.read;
import static org.assertj.core.api.Assertions.assertThat;

import dev.dreamdisk.tools.trace.TraceFormat;
import dev.dreamdisk.tools.trace.Traces.Reading;
import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class HeaderRowTest {
    @ParameterizedTest
    @ValueSource(
            strings = {
                "Size (bytes),Operation,Timestamp (ms),Offset (sectors)",
                "\"Request Size in Bytes\",\"IO Type\",\"Arrival Time (ms)\",\"Start Sector\"",
                "numBytes,opType,arrivalTimeMs,startSector",
                "io_size_bytes,rw,issue_time_msec,sector_number",
                "LEN [B],CMD,TS [MILLISECONDS],SECTOR",
                "# nbytes,op,t_ms,sector",
                "// nbytes,op,t_ms,sector",
                "% nbytes,op,t_ms,sector"
            })
    void namesAndUnitsAreFoundInAnyOrderAndStyle(String header) throws IOException {
        Reading trace = read(header + "\n100,write,5,3\n200,read,255,0\n");
        assertThat(trace.format()).isEqualTo(TraceFormat.CSV);
        assertThat(trace.requests()).containsExactly("write 0:1536+100 @0", "read 0:0+200 @0.25");
        assertThat(trace.notes()).doesNotContain("assumed");
    }

    @ParameterizedTest
    @CsvSource({"size (4 KiB), 12288", "size_4k, 12288", "size_kb, 3072", "nsectors, 1536", "size 2, 3"})
    void aNameMayCountItsUnit(String name, long bytes) throws IOException {
        assertThat(read("op,offset (bytes)," + name + "\nw,0,3\n").requests())
                .containsExactly("write 0:0+" + bytes + " @0");
    }

    @Test
    void unitsMayHaveARowOfTheirOwn() throws IOException {
        Reading trace = read("time,op,offset,size\nus,,sector,bytes\n# ms,,KiB,KiB\n0,w,1,100\n7,w,2,100\n");
        assertThat(trace.requests()).containsExactly("write 0:512+100 @0", "write 0:1024+100 @0.000007");
    }

    @ParameterizedTest
    @CsvSource({"is_write, write, read", "IsRead, read, write"})
    void aColumnOfYesAndNoMeansWhatItsNameSays(String name, String yes, String no) throws IOException {
        Reading trace = read(name + ",offset,size\n1,0,512\n0,0,512\nTRUE,0,512\nfalse,0,512\nt,0,512\nf,0,512\n");
        assertThat(trace.requests()).map(request -> request.split(" ")[0]).containsExactly(yes, no, yes, no, yes, no);
    }

    @Test
    void columnsMayBeGivenByNameOrNumberAndTheRestAreStillFound() throws IOException {
        String trace = "when,kind,where,size,shelf\n1,w,4096,512,a\n3,r,0,1024,b\n";
        assertThat(read(trace, "--columns time=WHEN,op=2,offset=where,device=5").requests())
                .containsExactly("write 0:4096+512 @0", "read 1:0+1024 @2");
    }

    @Test
    void aColumnThatIsGivenLosesItsUsualMeaning() throws IOException {
        assertThat(read("op,start,offset,size\nw,1,4096,512\nw,3,0,512\n", "--columns time=start")
                        .requests())
                .containsExactly("write 0:4096+512 @0", "write 0:0+512 @2");
    }

    @Test
    void twoCandidatesForAColumnNeedAChoice() throws IOException {
        String trace = "op,offset,size,length\nw,0,512,1024\n";
        assertRefused(trace, 1, "both 'size' and 'length' could be the size");
        assertThat(read(trace, "--columns size=length").requests()).containsExactly("write 0:0+1024 @0");
    }

    @Test
    void aMissingColumnIsNamed() {
        assertRefused("time,offset,size\n0,0,512\n", 1, "no column for the operation");
        assertRefused("time,op,size\n0,w,512\n", 1, "no column for the offset");
        assertRefused("time,op,offset\n0,w,512\n", 1, "no column for the size");
        assertRefused("op,offset,size\nw,0,512\n", 1, "no column 'when'", "--columns time=when");
    }

    @Test
    void aHeaderThatStartsWithAHashIsAskedWhatItLacks() throws IOException {
        String trace = "#disk,size,place,op,time\n0,4096,1024,w,0\n";
        assertRefused(trace, 1, "no column for the offset");
        assertThat(read(trace, "--columns offset=place").requests()).containsExactly("write 0:1024+4096 @0");
    }
}
