package dev.pyrope.resp.modules;

import dev.pyrope.extension.Extension;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Enumeration;
import java.util.List;
import java.util.ServiceLoader;
import java.util.jar.JarFile;

/** The class loader of one module. Classes that the server has too are the server's. */
final class ModuleJar extends URLClassLoader {
    private static final String SERVICES = "META-INF/services/" + Extension.class.getName();

    static {
        registerAsParallelCapable();
    }

    private ModuleJar(URL jar) {
        super(new URL[] {jar}, Extension.class.getClassLoader());
    }

    static ModuleJar open(Path file) throws IOException {
        if (!Files.isRegularFile(file)) {
            throw new IOException("there is no such file");
        }
        try {
            new JarFile(file.toFile()).close();
        } catch (java.util.zip.ZipException notZip) {
            throw new IOException("it is not a jar, and Redis's native modules don't work here", notZip);
        }
        return new ModuleJar(file.toUri().toURL());
    }

    /** Makes the one extension that the jar lists. */
    Extension extension() throws IOException {
        List<ServiceLoader.Provider<Extension>> listed =
                ServiceLoader.load(Extension.class, this).stream().toList();
        if (listed.size() != 1) {
            throw new IOException("it must name one class in " + SERVICES + ", and names " + listed.size());
        }
        return listed.get(0).get();
    }

    /** Leaves out the extensions that the server's own class path lists. */
    @Override
    public Enumeration<URL> getResources(String name) throws IOException {
        return name.equals(SERVICES) ? findResources(name) : super.getResources(name);
    }
}
