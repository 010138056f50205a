package dev.dreamdisk.tools.attach;

import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;

/** A stack of open resources, which are closed in reverse order. */
@SuppressWarnings("try") // A resource that is only closed keeps the first failure, which a finally block would not.
public final class Resources implements Closeable {
    private final Deque<Closeable> opened = new ArrayDeque<>();

    public <T extends Closeable> T keep(T resource) {
        opened.push(resource);
        return resource;
    }

    @Override
    public void close() throws IOException {
        if (!opened.isEmpty()) {
            try (Closeable ignored = this) {
                opened.pop().close();
            }
        }
    }
}
