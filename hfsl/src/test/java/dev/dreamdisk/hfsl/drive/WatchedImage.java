package dev.dreamdisk.hfsl.drive;

import dev.dreamdisk.hfsl.persist.CounterStore;
import dev.dreamdisk.hfsl.settings.DriveSpec;
import dev.dreamdisk.hfsl.settings.Settings;
import dev.dreamdisk.hfsl.stats.Counters;
import dev.dreamdisk.model.image.ImageFile;
import dev.dreamdisk.model.store.Store;
import java.io.IOException;
import java.util.function.IntUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** An image whose table a test can look at. */
final class WatchedImage implements DriveStorage {
    private final DriveStorage image;
    private TableRegions tables;
    private DriveSpec spec;

    WatchedImage(ImageFile file) throws IOException {
        image = new DriveStorage.InImage(file);
    }

    DoubleStream effectiveCycles() {
        return IntStream.range(0, spec.geometry().wordlines())
                .mapToDouble(tables.ledger(spec.geometry())::effectiveCycles);
    }

    /** As of the last commit. */
    Counters counters() {
        return CounterStore.load(tables.get(TableRegions.Id.COUNTERS));
    }

    @Override
    public Store load(DriveSpec newSpec) throws IOException {
        Store store = image.load(newSpec);
        spec = newSpec;
        tables = new TableRegions(store);
        return store;
    }

    @Override
    public ImageFile file() {
        return image.file();
    }

    @Override
    public String name() {
        return image.name();
    }

    @Override
    public Settings settings() throws IOException {
        return image.settings();
    }

    @Override
    public IntUnaryOperator lengths() {
        return image.lengths();
    }

    @Override
    public void prepare() throws IOException {
        image.prepare();
    }

    @Override
    public void save(Settings settings) throws IOException {
        image.save(settings);
    }

    @Override
    public void close() throws IOException {
        image.close();
    }
}
