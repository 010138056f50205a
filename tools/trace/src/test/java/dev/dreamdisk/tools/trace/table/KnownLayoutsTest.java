package dev.dreamdisk.tools.trace.table;

import static dev.dreamdisk.tools.trace.Traces.assertRefused;
import static dev.dreamdisk.tools.trace.Traces.read;
import static org.assertj.core.api.Assertions.assertThat;

import dev.dreamdisk.tools.trace.TraceFormat;
import dev.dreamdisk.tools.trace.Traces.Reading;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What whole files of the published tables hold, and the samples do not. */
class KnownLayoutsTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            7,W,8192,4096,1577808000000046                   | ALIBABA | write 0:8192+4096  | 7
            1538323200,16,8,0,1                              | TENCENT | read 0:8192+4096   | 1
            1538323200,16,8,1,1063                           | TENCENT | write 0:8192+4096  | 1063
            1456135200.013118000,0.000806000,R,4,8192,512    | SYSTOR  | read 0:8192+512    | 4
            89967404265337 42 Web Content 16 8 W 6 0 88b93b  | FIU     | write 0:8192+4096  | 6_0
            16 8 4096 0 12.000100 12.000200 12.0003 12.0009  | NEXUS5  | read 0:8192+4096   | 0
            """)
    void aRowGivesItsAddressAndDevice(String row, TraceFormat format, String request, String device)
            throws IOException {
        Reading trace = read(row);
        assertThat(trace.format()).isEqualTo(format);
        assertThat(trace.requests()).containsExactly(request + " @0");
        assertThat(trace.devices()).containsExactly(device);
    }

    @Test
    void fiveColumnsWithoutADateAreNeitherAlibabasNorTencents() {
        assertRefused("1000,W,8192,4096,37\n", 1, "--columns");
        assertRefused("1000,8192,4096,1,37\n", 1, "--columns");
    }

    @Test
    void aPublishedHeaderOverOtherValuesIsAnyHeader() throws IOException {
        Reading trace = read("device_id,opcode,offset,length,timestamp\n0,W,0,512,0.5\n0,R,0,512,2.0\n");
        assertThat(trace.format()).isEqualTo(TraceFormat.CSV);
        assertThat(trace.nanos()).containsExactly(0L, 1_500_000_000L);
    }

    @Test
    void scsiCodesAreHexadecimalAndTheirClockMayCountMicroseconds() throws IOException {
        Reading trace = read("""
                version,time,op,size,lbn
                1,5633898368802,8A,1024,3
                1,5633898618802,35,0,0
                1,5633898718802,12,36,0
                1,5633898868802,08,512,9
                """);
        assertThat(trace.requests())
                .containsExactly("write 0:1536+1024 @0", "flush 0:0+0 @0.25", "read 0:4608+512 @0.5");
        assertThat(trace.notes()).contains("line 4: left out as a device command");
    }

    @Test
    void biosnoopHasOddRowsAndMoreColumns() throws IOException {
        Reading trace = read("""
                TIME(s)  COMM         PID  DISK T    SECTOR BYTES QUE(ms) LAT(ms)
                0.000000 a long name  380  sdb  WFS  16     4096  0.10    3.21
                0.250000 ?            0         R    0      0     0.00    4.00
                0.500000 kworker/0:1H 91   sdb  FF   -1     0     0.00    0.61
                0.600000 smartd       77   sdb  R    18446744073709551615 512 0.00 0.61
                Possibly lost 12 samples
                0.750000              0    sdb  DS   64     8192  0.10    0.20
                """);
        assertThat(trace.requests())
                .containsExactly("write 0:8192+4096 @0 fua", "flush 0:0+0 @0.5", "trim 0:32768+8192 @0.75");
        assertThat(trace.devices()).containsExactly("sdb");
        assertThat(trace.notes())
                .contains(
                        "line 3: left out as a request for 0", "line 5: left out as a device", "line 6: the recorder");
    }

    @Test
    void thesiosHasCacheHitsAndMoreFilesThanAnyTraceHasDevices() throws IOException {
        StringBuilder text =
                new StringBuilder("start_time,filename,op_type,cache_hit,file_offset,request_io_size_bytes\n");
        text.append("1706200000.5,f0,READ,1,10,8\n");
        for (int file = 0; file < 66_000; file++) {
            text.append("1706200000.5,f").append(file).append(",WRITE,-1,24,8\n");
        }
        Reading trace = read(text.toString());
        assertThat(trace.requests()).hasSize(66_000).endsWith("write 65999:24+8 @0");
        assertThat(trace.notes()).contains("line 2: left out as a read that the server's cache answered");
    }

    @Test
    void etwsHeaderSaysWhereItsColumnsAre() throws IOException {
        String top = "BeginHeader\n" + "Other, TimeStamp, Data\n".repeat(300) + """
                DiskWrite, TimeStamp, Process Name ( PID), ThreadID, CPU, IrpPtr, ByteOffset, IOSize, ElapsedTime, DiskNum
                DiskFlush, TimeStamp, Process Name ( PID), ThreadID, CPU, IrpPtr,         ElapsedTime, DiskNum
                EndHeader
                OS Version: 10.0.19045, Trace Size: 12KB, Events Lost: 3, Buffers lost: 0
                """;
        Reading trace = read(top + """
                DiskWrite, 1000, System (   4), 60, 1, 0xffffe288b23f1b20, 0x00000A000, 0x00001000, 283, 2
                FileIoWrite, 1200, System (   4), 60, 1, 0xffffe288b23f1b20, 0x000000000, 0x00001000
                DiskFlush, 1500, System (   4), 60, 1, 0xffffe288b23f1b20, 283, 2
                """);
        assertThat(trace.requests()).containsExactly("write 0:40960+4096 @0", "flush 0:0+0 @0.0005");
        assertThat(trace.devices()).containsExactly("2");
        assertThat(trace.notes()).contains("line 305: the recorder says that it lost events");
        assertRefused(top + "DiskWrite, 1000, System (   4), 60", 306, "expected at least 10 fields");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        TIME(s)   | 0.000000     | 0.500000     | '  P'         | '   R'      | S
        TIME(s)   | 0.000000     | 0.500000     | '  P QUE(ms)' | '   ? 0.10' | R 0.10
        TIME(s)   | 0.000000     | 0.500000     | ' QUE(ms)'    | ' 0.10'     | ' 0.10'
        TIMESTAMP | 10:00:00.123 | 10:00:00.623 | ''            | ''          | ''
        TIMESTAMP | 23:59:59.750 | 00:00:00.250 | ' QUE(ms)'    | ' 0.10'     | ' 0.10'
        """)
    void biosnoopsOptionsChangeItsColumns(
            String clock, String start, String end, String added, String first, String second) throws IOException {
        String rows = start + " dd 5 sda W 16 4096" + first + " 0.50\n" + end + " Web Content 6 sda R 2048 1048576"
                + second + " 0.50\n";
        for (String header : List.of(clock + " COMM PID DISK T SECTOR BYTES" + added + " LAT(ms)\n", "")) {
            assertThat(read(header + rows).requests())
                    .containsExactly("write 0:8192+4096 @0", "read 0:1048576+1048576 @0.5");
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        0,274800,8,1,1007 | 2,16,8,1,1008            | tencent | 2
        0,274800,8,1,1    | 2,16,8,1,1               | tencent | 1
        3,W,140697600,4096,0 | 4,W,8192,4096,2000000 | alibaba | 2
        """)
    void aPublishedTableWhoseTimesCountFromZeroIsNamed(String first, String second, String format, int devices)
            throws IOException {
        String rows = first + "\n" + second + "\n";
        assertRefused(rows, 1, "--format " + format);
        assertRefused(rows, 1, "device=N", "--units time=s");
        Reading trace = read(rows, "--format " + format);
        assertThat(trace.requests())
                .containsExactly("write 0:140697600+4096 @0", "write " + (devices - 1) + ":8192+4096 @2");
    }

    @Test
    void biosnoopsDiscardsAreNoReadsAndMayBeLongerThanASignedInteger() throws IOException {
        Reading trace = read("""
                TIME(s)  COMM   PID DISK T  SECTOR BYTES      LAT(ms)
                0.000000 dd     5   sdb  R  8      4194304    3.21
                1.000000 fstrim 6   sdb  R  8      2147483648 3.21
                2.000000 fstrim 6   sdb  D  8      -512       3.21
                3.000000 mkfs   7   sdb  NS 8      4096       3.21
                """);
        assertThat(trace.requests())
                .containsExactly(
                        "read 0:4096+4194304 @0",
                        "trim 0:4096+2147483648 @1",
                        "trim 0:4096+4294966784 @2",
                        "trim 0:4096+4096 @3");
        assertThat(trace.notes()).contains("line 3: taken as a discard");
    }

    /** The write starts first and ends last. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        STARTs ENDs | 70.25 70.50 | 70.00 71.00 | write 0:8192+4096 @0 fua | read 0:512+512 @0.25
        STARTs      | 70.25       | 70.00       | write 0:8192+4096 @0 fua | read 0:512+512 @0.25
        ENDs        | 70.50       | 71.00       | read 0:512+512 @0        | write 0:8192+4096 @0.5 fua
        ''          | ''          | ''          | read 0:512+512 @0        | write 0:8192+4096 @0 fua
        """)
    void iosnoopsOptionsChangeItsClock(String names, String read, String write, String first, String second)
            throws IOException {
        Reading trace = read("Tracing block I/O. Ctrl-C to end.\n"
                + names + " COMM PID TYPE DEV BLOCK BYTES LATms\n"
                + read + " Web Content 7 RM 202,1 1 512 250.00\n"
                + write + " <idle> 0 WFS 202,1 16 4096 1000.00\n\nEnding tracing...\n");
        assertThat(trace.format()).isEqualTo(TraceFormat.IOSNOOP);
        assertThat(trace.requests()).containsExactly(first, second);
    }
}
