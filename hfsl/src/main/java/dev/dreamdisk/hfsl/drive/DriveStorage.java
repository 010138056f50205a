package dev.dreamdisk.hfsl.drive;

import dev.dreamdisk.hfsl.migrate.Migration;
import dev.dreamdisk.hfsl.settings.DriveSpec;
import dev.dreamdisk.hfsl.settings.Settings;
import dev.dreamdisk.model.image.ImageException;
import dev.dreamdisk.model.image.ImageFile;
import dev.dreamdisk.model.image.MemoryImage;
import dev.dreamdisk.model.image.Superblock;
import dev.dreamdisk.model.store.ImageStore;
import dev.dreamdisk.model.store.MemoryStore;
import dev.dreamdisk.model.store.Store;
import java.io.Closeable;
import java.io.IOException;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/** Where a drive's settings and table are stored: an image file, or memory alone. */
interface DriveStorage extends Closeable {
    String name();

    /** The stored settings. Each call reads them anew. */
    Settings settings() throws IOException;

    /** Loads the table as it was last committed. */
    Store load(DriveSpec spec) throws IOException;

    /** The image file, for what is stored past the end of its layout. */
    ImageFile file();

    /** Gives each page's compressed length on a drive that stores no data; null on one that does. */
    @Nullable
    IntUnaryOperator lengths();

    /** Throws unless changes can be written now. */
    void prepare() throws IOException;

    void save(Settings settings) throws IOException;

    /** Storage in an image file. */
    final class InImage implements DriveStorage {
        private final GuardedFile file;
        private Superblock superblock;
        private boolean copiesAgree;

        InImage(ImageFile image) throws IOException {
            file = new GuardedFile(image);
            superblock = Superblock.read(file);
        }

        @Override
        public String name() {
            return file.name();
        }

        @Override
        public Settings settings() throws IOException {
            superblock = Migration.upgrade(Superblock.read(file));
            copiesAgree = false;
            try {
                return Settings.stored(superblock.settings());
            } catch (IllegalArgumentException unknown) {
                throw new ImageException(
                        ImageException.Problem.TOO_NEW,
                        name() + " has settings that this dreamdisk does not know (" + unknown.getMessage()
                                + "); upgrade dreamdisk");
            }
        }

        @Override
        public Store load(DriveSpec spec) throws IOException {
            return new ImageStore(file, TableRegions.layout(spec));
        }

        @Override
        public ImageFile file() {
            return file;
        }

        @Override
        public @Nullable IntUnaryOperator lengths() {
            return null;
        }

        @Override
        public void prepare() throws IOException {
            file.requireWritable();
            if (!copiesAgree) {
                superblock.write(file);
                copiesAgree = true;
            }
        }

        @Override
        public void save(Settings settings) throws IOException {
            superblock = new Superblock(superblock.generation() + 1, settings.asMap());
            superblock.write(file);
        }

        @Override
        public void close() throws IOException {
            file.close();
        }
    }

    /** Storage for a drive without an image: its pages have only lengths, and nothing is saved. */
    final class WithoutData implements DriveStorage {
        private final Settings settings;
        private final IntUnaryOperator lengths;
        private boolean loaded;

        WithoutData(Settings settings, IntUnaryOperator lengths) {
            this.settings = settings;
            this.lengths = lengths;
        }

        @Override
        public Settings settings() {
            return settings;
        }

        @Override
        public IntUnaryOperator lengths() {
            return lengths;
        }

        @Override
        public String name() {
            return "the drive";
        }

        @Override
        public Store load(DriveSpec spec) {
            if (loaded) {
                throw new IllegalStateException(
                        "a call failed halfway, and a drive without data has no commit to go back to; make a new one");
            }
            loaded = true;
            return new MemoryStore(TableRegions.layout(spec));
        }

        @Override
        public ImageFile file() {
            return new MemoryImage();
        }

        @Override
        public void prepare() {}

        @Override
        public void save(Settings changed) {}

        @Override
        public void close() {}
    }
}
