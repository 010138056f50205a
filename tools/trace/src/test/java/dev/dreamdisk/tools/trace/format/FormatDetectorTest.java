package dev.dreamdisk.tools.trace.format;

import static dev.dreamdisk.tools.trace.Traces.assertRefused;
import static dev.dreamdisk.tools.trace.Traces.read;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import dev.dreamdisk.tools.trace.TraceFormat;
import dev.dreamdisk.tools.trace.Traces.Reading;
import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class FormatDetectorTest {
    private static final String SPC = "0,100,4096,w,0.0\n";

    @ParameterizedTest
    @ValueSource(strings = {",", ";", "\t", "|", " ", " \t ", ", "})
    void anySeparatorWillDo(String separator) throws IOException {
        assertThat(read(SPC.replace(",", separator)).requests()).containsExactly("write 0:51200+4096 @0");
        assertThat(read("op,offset,size\nw,512,4096\n".replace(",", separator)).requests())
                .containsExactly("write 0:512+4096 @0");
    }

    /** Each row has the shape of SPC, DiskSim or MSR. */
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "ASU,LBA,Size,Opcode,Timestamp | 0,1024,4096,w,0 | SPC | write 0:524288+4096",
                "device,sector,size,op,time | 0,1024,4096,w,0 | SPC | write 0:524288+4096",
                "device,offset,size,op,time | 0,100,4096,w,0 | SPC | write 0:51200+4096",
                "device,offset,size,op,time | 0,8192,4096,w,0 | CSV | write 0:8192+4096",
                "device,offset (bytes),size,op,time | 0,100,4096,w,0 | CSV | write 0:100+4096",
                "device,lba,size,op,time | 0,100,8,w,0 | CSV | write 0:51200+4096",
                "device,size,lba,op,time | 0,4096,1024,w,0 | CSV | write 0:524288+4096",
                "# device,size,lba,op,time | 0,4096,1024,w,0 | CSV | write 0:524288+4096",
                "time,device,sector,size,type | 0,0,100,8,1 | DISKSIM | read 0:51200+4096",
                "time,device,sector,size,is_write | 0,0,100,8,1 | CSV | write 0:51200+4096",
                "time,host,disk,type,offset,size,wait | 128166372000000000,a,0,Read,512,512,9 | MSR | read 0:512+512",
                "time,host,disk,type,offset,size,wait | 0.5,a,0,Read,512,512,9 | CSV | read 0:512+512"
            })
    void aHeadersWordWinsOverARowsShape(String header, String row, TraceFormat format, String request)
            throws IOException {
        Reading trace = read(header + "\n" + row);
        assertThat(trace.format()).isEqualTo(format);
        assertThat(trace.requests()).containsExactly(request + " @0");
    }

    @ParameterizedTest
    @ValueSource(strings = {"time,device,lba,size,type\n0,0,100,4096,1", "time,device,offset,size,type\n0,0,512,8,1"})
    void diskSimsCodesAreNotAssumedWhereItsUnitsDoNotFit(String trace) {
        assertRefused(trace, 2, "a read in some traces and a write in others");
    }

    @Test
    void aHeaderGivesAFixedFormatItsUnits() throws IOException {
        Reading trace = read("asu,lba,size,op,time (ms)\n0,1,512,w,0\n0,1,512,w,250\n");
        assertThat(trace.format()).isEqualTo(TraceFormat.SPC);
        assertThat(trace.nanos()).containsExactly(0L, 250_000_000L);
    }

    @Test
    void aNamedFormatWinsOverAHeader() throws IOException {
        assertThat(read("device,size (KiB),offset,op,time\n" + SPC, "--format spc")
                        .requests())
                .containsExactly("write 0:51200+4096 @0");
        assertThat(read("asu,lba,size,op,time\n" + SPC, "--format csv").format())
                .isEqualTo(TraceFormat.CSV);
    }

    @ParameterizedTest
    @ValueSource(strings = {"# size and time of each", "Size and time", "Recorded on 3 May 2024 by the night shift"})
    void aSentenceIsNoHeader(String sentence) throws IOException {
        assertThat(read(sentence + "\n0 100 4096 w 0.0\n").requests()).containsExactly("write 0:51200+4096 @0");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "Disk size report\nop,offset,size\n",
                "# op,size,offset\nop,offset,size\n",
                "op,offset,size\n# op,size,offset\n",
                "op,offset,size\n-,-,-\n",
                "op,offset,size\nr/w,bytes,bytes\n"
            })
    void theHeaderIsPickedFromTheLinesAroundIt(String top) throws IOException {
        assertThat(read(top + "write,8192,512\n").requests()).containsExactly("write 0:8192+512 @0");
    }

    @Test
    void underSemicolonsALeadingOneFollowsAnEmptyCell() throws IOException {
        assertThat(read("note;op;offset;size\n;w;0;512\n;r;512;512\n").requests())
                .containsExactly("write 0:0+512 @0", "read 0:512+512 @0");
        assertThat(read("; one\n" + SPC + ";" + SPC).requests()).hasSize(1);
    }

    @Test
    void aDamagedFirstRowIsNotPassedOverAsATitle() {
        assertRefused("0,100,4096,x,0.0\n" + SPC, 1, "the operation 'x'");
        assertRefused("0,100,4096\n".repeat(3) + SPC, 1, "expected 5 fields");
        assertRefused("0,100,4096\n", 1, "expected 5 fields", "--format spc");
        assertRefused("0,100,4096\n", 1, "expected 7 fields", "--format msr");
        assertRefused("8,0 0 1 0.0x 42 D W 0 + 1 [a]\n8,0 0 2 0.1 42 D W 0 + 1 [a]\n", 1, "the time '0.0x'");
        assertRefused("op,offset,size\nwrite,?,512\nwrite,0,512\n", 2, "the offset '?'");
        assertRefused("op,offset,size\n?,?,512\nwrite,0,512\n", 2, "the operation '?'");
        assertRefused("op,offset,size\nw;0;512\nwrite,0,512\n", 2, "expected 3 fields");
    }

    @Test
    void withoutAHeaderColumnsGoByNumber() throws IOException {
        String trace = "8,w,1.5,100\n1,r,2.0,3\n";
        String units = "--units time=s,offset=sectors,size=sectors";
        assertThat(read(trace, "--columns size=1,operation=2,time=3,offset=4", units)
                        .requests())
                .containsExactly("write 0:51200+4096 @0", "read 0:1536+512 @0.5");
        assertRefused(trace, 1, "no column '5'", "--columns size=1,operation=2,offset=5");
        assertRefused(trace, 1, "no column '0'", "--columns size=0,operation=2,offset=4");
        assertRefused(trace, 1, "no column 'lba'", "--columns size=1,operation=2,offset=lba");
        assertRefused(trace, 1, "must number the operation, offset and size", "--columns size=1,offset=4");
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "what,where,how much\n", "Monday\n", "# a, b, c, d\n"})
    void numberedColumnsKeepTheFirstRowWithOrWithoutAHeader(String top) throws IOException {
        String rows = "vdb,app,sync,cold,w,4096,512\nvdb,app,sync,cold,r,0,512\n";
        assertThat(read(top.replace("what", "disk,task,flag,heat,what") + rows, "--columns operation=5,offset=6,size=7")
                        .requests())
                .containsExactly("write 0:4096+512 @0", "read 0:0+512 @0");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {"op,offset,size | --format csv", "# no header | --columns operation=1,offset=2,size=3"})
    void aFirstRowWithoutNumbersIsNoTitle(String top, String flag) throws IOException {
        String trace = top + "\nopen,-,-\nw,0,512\n";
        assertRefused(trace, 2, "the operation 'open' is unknown", flag);
        assertThat(read(trace, flag, "--operations open=skip").notes()).contains("line 2: left out, as --operations");
    }

    @Test
    void aTableOfTimesAndLatenciesIsNotTakenForSpc() {
        StringBuilder rows = new StringBuilder();
        for (int row = 0; row < 12; row++) {
            rows.append(100 * row + ",4096,512,w," + (90 - 40 * (row % 2)) + "\n");
        }
        assertRefused(rows.toString(), 1, "--columns time=N");
    }

    @Test
    void whatIsNoTraceIsRefusedAtItsFirstLine() {
        assertRefused("# a letter\nDear all,\nthe disk is full.\n", 2, "'Dear all,' is neither");
        assertRefused("Dear all,\n", 1, "is neither", "--format csv");
        assertRefused("1,2\n3,4\n", 1, "'1,2' is neither");
        assertRefused("# time and size\n1,2\n3,4\n", 2, "'1,2' is neither");
    }

    @Test
    void titlesAreToleratedButAWholeDocumentIsNot() throws IOException {
        assertThat(read("A title\n".repeat(20) + SPC).notes()).contains("20 lines, from line 1: taken as a title");
        assertRefused("Some prose\n".repeat(200) + SPC, 1, "is neither");
        assertThat(read("# A licence\n".repeat(200) + SPC).requests()).hasSize(1);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {"fio | 0,100,4096,w,0.0", "blkparse | fio version 2 iolog", "fio | 8,0 0 1 0.0 42 D W 0 + 1 [a]"})
    void aTraceOfAnotherFormatThanTheNamedOneIsRefused(String format, String line) {
        assertRefused(line + "\n" + line, 1, "in the format " + format, "--format " + format);
    }

    @ParameterizedTest
    @ValueSource(strings = {"# nothing happened\n", "time,op,offset,size\n", "A title\n# time,op,offset,size\n"})
    void aFileWithoutRequestsSaysSo(String text) {
        assertThatIOException().isThrownBy(() -> read(text)).withMessageStartingWith("t holds no requests");
    }

    @Test
    void onlySpcMayHaveMoreFieldsThanItsLayout() throws IOException {
        assertThat(read("0,100,4096,w,0.0,cached\n").format()).isEqualTo(TraceFormat.SPC);
        assertRefused("10.25 0 100 8 0 77\n", 1, "is neither");
    }

    /** Cut at its commas, this header would name two columns. */
    @Test
    void theSeparatorThatNamesMostColumnsWins() throws IOException {
        assertThat(read("op;offset;size;note,type,length\nw;512;4096;none\n").requests())
                .containsExactly("write 0:512+4096 @0");
    }
}
