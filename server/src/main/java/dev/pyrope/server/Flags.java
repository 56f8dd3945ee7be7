package dev.pyrope.server;

import dev.pyrope.server.startup.StartFailure;
import java.util.ArrayList;
import java.util.List;

/** Reads flags as redis-server does: {@code --name}, then its words up to the next flag. {@code --name=value} works too. */
final class Flags {
    private Flags() {}

    static boolean isFlag(String argument) {
        return argument.startsWith("--");
    }

    static List<Directive> parse(List<String> arguments) throws StartFailure {
        List<Directive> directives = new ArrayList<>();
        int at = 0;
        while (at < arguments.size()) {
            String flag = arguments.get(at++);
            if (!isFlag(flag)) {
                throw new StartFailure("unexpected argument '" + flag + "'; flags start with --, as in --port 6380");
            }
            List<String> words = new ArrayList<>(List.of(flag.substring(2).split("[= ]", 2)));
            while (at < arguments.size() && !isFlag(arguments.get(at))) {
                words.add(arguments.get(at++));
            }
            directives.addAll(ConfigFile.expand(new Directive(words.get(0), words.subList(1, words.size()), "")));
        }
        return directives;
    }
}
