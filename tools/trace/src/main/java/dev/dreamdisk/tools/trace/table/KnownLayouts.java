package dev.dreamdisk.tools.trace.table;

import static dev.dreamdisk.tools.trace.TraceFormat.ALIBABA;
import static dev.dreamdisk.tools.trace.TraceFormat.BIOSNOOP;
import static dev.dreamdisk.tools.trace.TraceFormat.CLOUDPHYSICS;
import static dev.dreamdisk.tools.trace.TraceFormat.DISKSIM;
import static dev.dreamdisk.tools.trace.TraceFormat.FIU;
import static dev.dreamdisk.tools.trace.TraceFormat.HFPLAYER;
import static dev.dreamdisk.tools.trace.TraceFormat.IOSNOOP;
import static dev.dreamdisk.tools.trace.TraceFormat.MSR;
import static dev.dreamdisk.tools.trace.TraceFormat.NEXUS5;
import static dev.dreamdisk.tools.trace.TraceFormat.SPC;
import static dev.dreamdisk.tools.trace.TraceFormat.SYSTOR;
import static dev.dreamdisk.tools.trace.TraceFormat.TENCENT;
import static dev.dreamdisk.tools.trace.TraceFormat.THESIOS;
import static dev.dreamdisk.tools.trace.TraceFormat.WISCSIM;

import java.util.List;

/** The formats that are tables. Of two that fit a file equally well, the first is taken. */
final class KnownLayouts {
    private static final String UNIX_SECONDS = "1\\d{9}([.,]\\d+)?";
    private static final String FRACTION = "\\d+[.,]\\d+";
    private static final String TIME_OF_DAY = "\\d\\d:\\d\\d:\\d\\d([.,]\\d+)?";
    private static final String WHOLE = "\\d+";

    /** The kernel's N is write-zeroes where it has sectors. */
    private static final String WRITE_ZEROES = "n=trim ns=trim nm=trim nsm=trim nf=trim nfs=trim";

    static final List<TableLayout> ALL = List.of(
            TableLayout.of(
                            HFPLAYER,
                            "dump_offset.i elapsed_usecs.d=time:us elapsed_ticks.i cmd.s=operation inflight_ios.i ts.i"
                                    + " seqid.i lun_ssid.i=device op.i phase.i lba.i=offset:sectors nblks.i=size:sectors"
                                    + " latency_ticks.i host_id.i host_lun.i latency_usecs.d")
                    .where("cmd.s", "(rd|wr).*")
                    .withCodes("rd_in=read wr_in=write")
                    .withOneClock(),
            TableLayout.of(SPC, "asu=device lba=offset:sectors size:bytes opcode=operation timestamp=time:s")
                    .withOptionalFields(),
            TableLayout.of(MSR, "time:100ns host disk=device type=operation offset:bytes size:bytes response"),
            TableLayout.of(TENCENT, "timestamp=time:s offset:sectors size:sectors iotype=operation volumeid=device")
                    .where("timestamp", UNIX_SECONDS)
                    .where("iotype", "[01]")
                    .withCodes("0=read 1=write"),
            TableLayout.of(DISKSIM, "time device offset:sectors size:sectors:bytes operation")
                    .withCodes("0=write 1=read"),
            TableLayout.of(
                            ALIBABA,
                            "device_id=device opcode=operation offset:bytes length=size:bytes timestamp=time:us")
                    .where("timestamp", "1\\d{15}"),
            TableLayout.of(SYSTOR, "timestamp=time:s response iotype=operation lun=device offset:bytes size:bytes")
                    .where("timestamp", UNIX_SECONDS)
                    .where("response", "(-?\\d+[.,]\\d+(e-?\\d+)?)?")
                    .leavingOut("iotype", "a request that got no answer", ""),
            TableLayout.of(CLOUDPHYSICS, "version time:s:us op=operation size:bytes lbn=offset:sectors")
                    .where("version", "[12]")
                    .where("op", "(0x)?([028a]?[8a]|35|91)")
                    .withCodes(ScsiOpcodes.codes()),
            TableLayout.of(
                            FIU,
                            "time:ns pid process lba=offset:sectors size:sectors operation major=host minor=device md5")
                    .where("major", WHOLE)
                    .where("md5", "\\p{XDigit}+")
                    .withBlanksIn("process"),
            TableLayout.of(
                            NEXUS5,
                            "offset:sectors size:sectors bytes flags=operation time:s started submitted finished")
                    .where("bytes", WHOLE)
                    .where("started", FRACTION)
                    .where("finished", FRACTION)
                    .withCodes("0=read 1=write 2=read 3=write 4=read 5=write 6=read 7=write"),
            TableLayout.of(
                            WISCSIM,
                            "pid action=event operation offset:bytes size:bytes timestamp=time:s pre_wait_time sync")
                    .where("action", "[A-Z]")
                    .where("sync", "True|False|NA"),
            iosnoop("starts=time:s ends ").where("ends", FRACTION),
            iosnoop("starts=time:s "),
            iosnoop("ends=time:s "),
            iosnoop(""),
            biosnoop("time(s)=time:s", ""),
            biosnoop("time(s)=time:s", " que(ms)"),
            biosnoop("time(s)=time:s", " p"),
            biosnoop("time(s)=time:s", " p que(ms)"),
            biosnoop("timestamp=time:s", "").where("timestamp", TIME_OF_DAY),
            biosnoop("timestamp=time:s", " que(ms)").where("timestamp", TIME_OF_DAY),
            TableLayout.of(
                            THESIOS,
                            "filename=device file_offset=offset:bytes application c_time io_zone redundancy_type"
                                    + " op_type=operation service_class from_flash_cache cache_hit"
                                    + " request_io_size_bytes=size:bytes disk_io_size_bytes response_io_size_bytes"
                                    + " start_time=time:s disk_time simulated_disk_start_time simulated_latency")
                    .where("filename", ".+")
                    .leavingOut("cache_hit", "a read that the server's cache answered", "1")
                    .withFilesAsDevices());

    private KnownLayouts() {}

    /** iosnoop of perf-tools lists requests as they complete. Its options add the times. */
    private static TableLayout iosnoop(String times) {
        return TableLayout.of(
                        IOSNOOP,
                        times + "comm pid type=operation dev=device block=offset:sectors bytes=size:bytes latms")
                .where("dev", "\\d+,\\d+")
                .where("latms", "-?" + FRACTION)
                .withBlanksIn("comm")
                .withCodes(WRITE_ZEROES)
                .withOneClock()
                .endingWith("Ending tracing...");
    }

    /** biosnoop's options change its clock, and add columns before the last. */
    private static TableLayout biosnoop(String time, String added) {
        return TableLayout.of(
                        BIOSNOOP,
                        time + " comm pid disk=device t=operation sector=offset:sectors bytes=size:bytes" + added
                                + " lat(ms)")
                .where("disk", ".*")
                .where("lat(ms)", FRACTION)
                .withBlanksIn("comm")
                .withStuckLetter("p")
                .withCodes(WRITE_ZEROES)
                .leavingOut("sector", "a device command", "-1", "18446744073709551615");
    }
}
