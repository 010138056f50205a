package dev.dreamdisk.tools.trace.format;

import static dev.dreamdisk.tools.trace.Traces.assertRefused;
import static dev.dreamdisk.tools.trace.Traces.read;
import static org.assertj.core.api.Assertions.assertThat;

import dev.dreamdisk.tools.trace.TraceFormat;
import dev.dreamdisk.tools.trace.TraceUnits;
import dev.dreamdisk.tools.trace.Traces.Reading;
import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TableParserTest {
    @Test
    void spcHasSectorsBytesAndSeconds() throws IOException {
        Reading trace = read("""
                3,100,4096,w,0.500000
                1,8,512,R,0.750000
                3,0,1024,W,2.000001
                """);
        assertThat(trace.format()).isEqualTo(TraceFormat.SPC);
        assertThat(trace.requests())
                .containsExactly("write 0:51200+4096 @0", "read 1:4096+512 @0.25", "write 0:0+1024 @1.500001");
        assertThat(trace.devices()).containsExactly("3", "1");
        assertThat(trace.units()).isEqualTo(new TraceUnits(1_000_000_000, 512, 1));
    }

    @Test
    void spcMayHaveFieldsAfterTheTime() throws IOException {
        Reading trace = read("0,1,512,w,0.0,cached,7\n0,2,512,w,1.0\n0,3,512,w,2.0,,\n");
        assertThat(trace.requests())
                .containsExactly("write 0:512+512 @0", "write 0:1024+512 @1", "write 0:1536+512 @2");
        assertThat(trace.notes()).contains("line 1: the optional fields").doesNotContain("lines");
    }

    @Test
    void msrHasBytesAndTicksOf100NanosecondsAndADiskBelongsToItsHost() throws IOException {
        Reading trace = read("""
                128166372000000001,web,0,Write,8192,4096,100
                128166372000000002,proxy,0,Read,1024,512,9
                128166372020000001,web,1,Write,0,65536,70
                128166372020000001,WEB,00,Read,512,512,70
                """);
        assertThat(trace.format()).isEqualTo(TraceFormat.MSR);
        assertThat(trace.requests())
                .containsExactly(
                        "write 0:8192+4096 @0",
                        "read 1:1024+512 @0.0000001",
                        "write 2:0+65536 @2",
                        "read 0:512+512 @2");
        assertThat(trace.devices()).containsExactly("web_0", "proxy_0", "web_1");
        assertThat(trace.notes()).isEmpty();
    }

    @Test
    void diskSimHasSectorsAndMillisecondsAndZeroIsAWrite() throws IOException {
        Reading trace = read("10.25 0 100 8 0\n12.75 2 17 1 1\n");
        assertThat(trace.format()).isEqualTo(TraceFormat.DISKSIM);
        assertThat(trace.requests()).containsExactly("write 0:51200+4096 @0", "read 1:8704+512 @0.0025");
        assertThat(trace.notes()).contains("0 is a write", "times in milliseconds");
    }

    @Test
    void diskSimCodesMayBeTurnedRound() throws IOException {
        Reading trace = read("10.25 0 100 8 0\n12.75 0 17 1 1\n", "--operations 0=read,1=write");
        assertThat(trace.requests()).containsExactly("read 0:51200+4096 @0", "write 0:8704+512 @0.0025");
        assertThat(trace.notes()).doesNotContain("0 is a write");
    }

    @Test
    void aTableWithoutTimesOrDevicesIsOneDeviceThatNeverRests() throws IOException {
        Reading trace = read("op,offset,size\nwrite,0,4096\nread,8192,512\n");
        assertThat(trace.requests()).containsExactly("write 0:0+4096 @0", "read 0:8192+512 @0");
        assertThat(trace.devices()).containsExactly("0");
        assertThat(trace.notes()).contains("never rests");
    }

    @Test
    void aFlushNeedsNoOffsetOrSize() throws IOException {
        assertThat(read("time,op,offset,size\n0,write,512,4096\n1,flush,,\n2,trim,0,512\n")
                        .requests())
                .containsExactly("write 0:512+4096 @0", "flush 0:0+0 @1", "trim 0:0+512 @2");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "device | 7;07;7.0;0x7 | 7",
                "device | sda;SDA;sdb | sda;sdb",
                "device | \"8,0\";\"8,00\";8 | 8,0;8,00;8",
                "device | 1.5;1;10 | 1.5;1;10",
                "host | web;Web;mail | web;mail"
            })
    void spellingsOfOneDeviceAreOneDevice(String column, String cells, String devices) throws IOException {
        String rows = cells.replace(";", ",w,0,512\n") + ",w,0,512\n";
        assertThat(read(column + ",op,offset,size\n" + rows).devices()).containsExactly(devices.split(";"));
    }

    @Test
    void theHostMayComeAfterTheDevice() throws IOException {
        assertThat(read("disk,op,offset,size,host\n0,w,0,512,a\n0,w,0,512,b\n1,w,0,512,a\n")
                        .devices())
                .containsExactly("a_0", "b_0", "a_1");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "0,12,4096,x,1.0 | the operation 'x'",
                "0,-12,4096,w,1.0 | the offset '-12'",
                "0,12,,w,1.0 | the size is empty",
                "0,12,4096,w,soon | the time 'soon'",
                "0,12,4096,w | expected 5 fields and found 4",
                "0,12,4096,w,\"1.0 | quote is not closed",
                ",12,4096,w,1.0 | the device is empty",
                "sda,12,4096,w,1.0 | the device 'sda' is not a number"
            })
    void aMalformedRowIsNamed(String row, String cause) {
        assertRefused("0,12,4096,w,0.0\n\n" + row, 3, cause);
    }

    @Test
    void aRowMayEndInEmptyCellsOrACommentButNotInMoreValues() throws IOException {
        String header = "op,offset,size\n";
        assertThat(read(header + "w,0,512,,\nr,0,1024 # cached, I think\n").requests())
                .containsExactly("write 0:0+512 @0", "read 0:0+1024 @0");
        assertRefused(header + "w,0,512\nw,0,4,096\n", 3, "expected 3 fields and found 4");
    }

    @Test
    void flushesAndFuaComeFromTheKernelsLettersOrAColumn() throws IOException {
        assertThat(read("rwbs,offset,size\nFWFS,0,512\nWFS,0,512\nFWS,0,0\n").requests())
                .containsExactly("write 0:0+512 @0 preflush fua", "write 0:0+512 @0 fua", "flush 0:0+0 @0");
        assertThat(read("op,offset,size,fua\nw,0,512,1\nw,0,512,0\n").requests())
                .containsExactly("write 0:0+512 @0 fua", "write 0:0+512 @0");
        assertRefused("op,offset,size,fua\nw,0,512,maybe\n", 2, "not 0 or 1");
    }

    @Test
    void aDeviceThatComesBackKeepsItsNumber() throws IOException {
        assertThat(read("5,0,512,w,0\n6,0,512,w,0\n7,0,512,w,0\n6,0,512,w,0\n7,0,512,w,0\n")
                        .requests())
                .map(request -> request.split("[ :]")[1])
                .containsExactly("0", "1", "2", "1", "2");
    }
}
