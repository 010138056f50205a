package dev.dreamdisk.tools.serve;

import dev.dreamdisk.hfsl.api.DriveException;
import dev.dreamdisk.hfsl.api.Fault;
import dev.dreamdisk.hfsl.api.Hint;
import dev.dreamdisk.hfsl.drive.Hfsl;
import dev.dreamdisk.hfsl.drive.ReadFinisher;
import dev.dreamdisk.hfsl.drive.RequestsInFlight;
import dev.dreamdisk.hfsl.drive.StartedSync;
import dev.dreamdisk.hfsl.drive.WritePreparer;
import dev.dreamdisk.hfsl.settings.Setting;
import dev.dreamdisk.nbd.export.Errno;
import dev.dreamdisk.nbd.export.Export;
import dev.dreamdisk.nbd.export.ExportException;
import dev.dreamdisk.nbd.export.PendingCompletion;
import dev.dreamdisk.nbd.export.PendingFlush;
import dev.dreamdisk.nbd.export.Preparer;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** A drive as the NBD server sees it. */
public final class DriveExport implements Export {
    private final Hfsl drive;

    public DriveExport(Hfsl drive) {
        this.drive = drive;
    }

    @Override
    public long sizeBytes() {
        return drive.sizeBytes();
    }

    @Override
    public int preferredBlockBytes() {
        return drive.pageBytes();
    }

    @Override
    public boolean isReadOnly() {
        return drive.isReadOnly();
    }

    @Override
    public Preparer newPreparer() {
        WritePreparer preparer = drive.newPreparer();
        ReadFinisher finisher = drive.newFinisher();
        return new Preparer() {
            @Override
            public int unfinishedBytes(long offset, int length) {
                return finisher.listBytes(offset, length);
            }

            @Override
            public void finish(ByteBuffer data, ByteBuffer unfinished) throws ExportException {
                try {
                    finisher.finish(data, unfinished);
                } catch (DriveException failure) {
                    throw translate(failure);
                }
            }

            @Override
            public int preparedBytes(long offset, int length) {
                return preparer.preparedBytes(offset, length);
            }

            @Override
            public void prepare(long offset, ByteBuffer data, ByteBuffer prepared) {
                preparer.prepare(offset, data, prepared);
            }
        };
    }

    @Override
    public void read(long offset, ByteBuffer into, @Nullable ByteBuffer unfinished) throws ExportException {
        try {
            drive.read(offset, into.remaining(), into, unfinished);
        } catch (DriveException failure) {
            throw translate(failure);
        }
    }

    @Override
    public void write(long offset, ByteBuffer data, @Nullable ByteBuffer prepared, boolean fua) throws ExportException {
        try {
            drive.write(offset, data.remaining(), data, prepared, Hint.NONE, fua);
        } catch (DriveException failure) {
            throw translate(failure);
        }
    }

    @Override
    public void zero(long offset, long length, boolean fua) throws ExportException {
        try {
            drive.zero(offset, length, fua);
        } catch (DriveException failure) {
            throw translate(failure);
        }
    }

    @Override
    public boolean isHole(long offset) {
        return drive.isHole(offset);
    }

    @Override
    public long extentBytes(long offset, long maxBytes) {
        return drive.extentBytes(offset, maxBytes);
    }

    @Override
    public void commit() throws ExportException {
        try {
            drive.commit();
        } catch (DriveException failure) {
            throw translate(failure);
        }
    }

    @Override
    public void emptyCache() throws ExportException {
        try {
            drive.emptyCache();
        } catch (DriveException failure) {
            throw translate(failure);
        }
    }

    @Override
    public void flush() throws ExportException {
        try {
            drive.sync();
        } catch (DriveException failure) {
            throw translate(failure);
        }
    }

    @Override
    public PendingFlush startFlush() throws ExportException {
        StartedSync sync;
        try {
            sync = drive.startSync();
        } catch (DriveException failure) {
            throw translate(failure);
        }
        return new PendingFlush() {
            @Override
            public boolean isDone() {
                return sync.isDone();
            }

            @Override
            public void finish() throws ExportException {
                try {
                    sync.finish();
                } catch (DriveException failure) {
                    throw translate(failure);
                }
            }
        };
    }

    @Override
    public long completionNanos() {
        return drive.completionNanos();
    }

    @Override
    public @Nullable PendingCompletion pendingCompletion() {
        RequestsInFlight.LaterCompletion later = drive.laterCompletion();
        return later == null
                ? null
                : new PendingCompletion() {
                    @Override
                    public boolean isKnown() {
                        return later.isKnown();
                    }

                    @Override
                    public long nanos() {
                        return later.nanos();
                    }
                };
    }

    @Override
    public boolean isLate() {
        return drive.faults().delayNanos() > 0;
    }

    @Override
    public boolean isLosingPower() {
        return drive.faults().isCutDue();
    }

    @Override
    public void losePower() throws ExportException {
        try {
            String summary = FaultText.summary(drive.faults().cutDuePower());
            String why = drive.settings().isOn(Setting.POWER_PROTECTION) ? FaultText.PROTECTED + " " : "";
            LoggerFactory.getLogger(DriveExport.class).warn("{}. {}{}", summary, why, FaultText.KERNEL_CACHE);
        } catch (DriveException failure) {
            throw translate(failure);
        }
    }

    /** Call once the server has ended: a test whose power cut never came has tested nothing. */
    public static void warnOfPendingPowerCuts(Hfsl drive) {
        drive.faults().list().stream()
                .filter(active -> active.fault().kind() == Fault.Kind.POWER_CUT)
                .forEach(cut -> LoggerFactory.getLogger(DriveExport.class).warn("{}", FaultText.neverCame(cut)));
    }

    private static ExportException translate(DriveException failure) {
        Errno errno = switch (failure.reason()) {
            case READ_ONLY -> Errno.EPERM;
            case HOST_FULL -> Errno.ENOSPC;
            case UNCORRECTABLE, DAMAGED, HOST_IO, INJECTED, POWER_CUT -> Errno.EIO;
        };
        return new ExportException(errno, String.valueOf(failure.getMessage()));
    }
}
