package dev.dreamdisk.tools.origin;

import dev.dreamdisk.tools.trace.load.HashingStream;
import dev.dreamdisk.tools.trace.load.Input;
import java.io.IOException;
import java.io.InputStream;
import java.net.JarURLConnection;
import java.net.URISyntaxException;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/** Finds the code behind the settings that name a user's class. */
public final class PolicyFiles {
    private PolicyFiles() {}

    /** For each class its jar, or else the class files of its package, which hold its nested classes and helpers. */
    public static List<Input> of(Collection<Map<String, String>> drives) throws IOException {
        Set<String> values = new TreeSet<>();
        drives.forEach(drive -> values.addAll(drive.values()));
        Set<Path> files = new TreeSet<>();
        for (String value : values) {
            URL found = value.contains(".")
                    ? Thread.currentThread().getContextClassLoader().getResource(value.replace('.', '/') + ".class")
                    : null;
            if (found != null) {
                files.addAll(filesAt(found));
            }
        }
        List<Input> inputs = new ArrayList<>();
        for (Path file : files) {
            try (InputStream in = Files.newInputStream(file)) {
                inputs.add(new HashingStream(in).toEnd().asInput(Input.Purpose.POLICY, file));
            }
        }
        return inputs;
    }

    private static List<Path> filesAt(URL code) throws IOException {
        try {
            if (code.openConnection() instanceof JarURLConnection jar) {
                return List.of(Path.of(jar.getJarFileURL().toURI()));
            }
            if (!code.getProtocol().equals("file")) {
                return List.of();
            }
            try (Stream<Path> beside = Files.list(Path.of(code.toURI()).resolveSibling(""))) {
                return beside.filter(file -> file.toString().endsWith(".class")).toList();
            }
        } catch (URISyntaxException odd) {
            throw new IOException("cannot hash " + code + "; give DREAMDISK_CLASSPATH a plainer path", odd);
        }
    }
}
