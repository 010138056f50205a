package dev.dreamdisk.tools.dist;

import static org.assertj.core.api.Assertions.assertThat;

import dev.dreamdisk.tools.harness.Dreamdisk;
import dev.dreamdisk.tools.harness.Page;
import dev.dreamdisk.tools.harness.Require;
import dev.dreamdisk.tools.harness.Result;
import dev.dreamdisk.tools.harness.Shell;
import dev.dreamdisk.tools.harness.SmallTrace;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The product as a newcomer gets it: from a clone by the README, and from the archive. */
@Tag("long")
class InstallIT {
    @TempDir
    Path directory;

    @Test
    void aFreshCloneRunsTheReadmesFirstCommandAndServesAsALibrary() throws Exception {
        Require.tools("fio", "mvn");
        Shell.run(
                        Dreamdisk.ROOT,
                        "sh",
                        "-ec",
                        "mkdir \"$0\"; tar -c --exclude=target --exclude=.git --exclude='*.img' . | tar -xC \"$0\"",
                        directory + "/a clone")
                .ok();
        Path clone = directory.resolve("a clone");
        Page readme = new Page("README.md");
        Result first =
                Shell.run(clone, "bash", "-ec", readme.texts("sh", "").get(0)).ok();
        assertThat(first.err()).contains("building").doesNotContain("WARN");
        Shown.assertFigures(
                readme.texts("text", "").get(0),
                first.err(),
                10,
                "used ([\\d.]+)% of its life",
                "can take ([\\d.]+) GiB");
        Result again = Shell.run(clone, "./dreamdisk", "--version").ok();
        assertThat(again.out()).matches("dreamdisk [\\d.]+\n");
        assertThat(again.err()).isEmpty();

        aProjectBuildsAPolicyAgainstWhatItInstalls(clone);
    }

    private void aProjectBuildsAPolicyAgainstWhatItInstalls(Path clone) throws Exception {
        Page api = new Page("docs/reference/java-api.md");
        String maven = "mvn() { command mvn -B -q \"-Dmaven.repo.local=$0\" \"$@\"; }\n";
        Path repository = repositoryWithoutUs();
        Shell.run(clone, "bash", "-ec", maven + api.texts("sh", "checkout").get(0), repository.toString())
                .ok();

        Path project = Files.createDirectory(directory.resolve("project"));
        api.saveFiles(project);
        Files.writeString(project.resolve("trace.csv"), SmallTrace.random(40));
        Result result = Shell.run(project, "bash", "-ec", maven + """
                mkdir -p src/main/java && mv OldestFirst.java src/main/java/
                mvn package
                DREAMDISK_CLASSPATH=target/my-policy-1.jar "$1/dreamdisk" replay trace.csv --set gc=greedy,com.example.OldestFirst
                for kind in sources javadoc; do "$JAVA_HOME/bin/jar" tf "$0"/dev/dreamdisk/hfsl/*/hfsl-*-$kind.jar; done
                """, repository.toString(), clone.toString())
                .ok();
        assertThat(result.out())
                .contains("com.example.OldestFirst", "hfsl/api/GcPolicy.java", "hfsl/api/GcPolicy.html")
                .doesNotContain("Hfsl.html");
    }

    /** A Maven repository that shares the user's downloads, but takes our artifacts for itself. */
    private Path repositoryWithoutUs() throws IOException {
        Path repository = Files.createDirectory(directory.resolve("repository"));
        try (Stream<Path> groups = Files.list(Path.of(System.getProperty("localRepository")))) {
            for (Path group : groups.filter(path -> !path.endsWith("dev")).toList()) {
                Files.createSymbolicLink(repository.resolve(group.getFileName()), group);
            }
        }
        return repository;
    }

    @Test
    void theArchiveRunsOutsideTheCheckoutWithItsJobFiles() throws Exception {
        Require.tools("fio");
        Result result = Shell.run(directory, "bash", "-ec", """
                unset DREAMDISK_LIB
                tar -xf "$0"/tools/target/dreamdisk-*.tar.gz --strip-components=1
                sed -i s,^runtime=.*,runtime=1, examples/fio/*.fio
                for job in database log desktop; do
                  bin/dreamdisk serve disk.img --size 128M --run "fio-job $job"
                done
                bin/dreamdisk check disk.img
                ls examples/fio/log.fio share/doc/dreamdisk/licences/README
                zcat share/man/man1/dreamdisk-serve.1.gz
                source share/bash-completion/completions/dreamdisk && complete -p dreamdisk
                """, Dreamdisk.ROOT.toString())
                .ok();
        assertThat(result.out()).contains("disk.img: clean", "\\-\\-attach", "complete -");
    }
}
