package dev.pyrope.server;

import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import org.springframework.data.redis.connection.RedisConnection;
import org.springframework.data.redis.connection.lettuce.LettuceConnectionFactory;
import org.springframework.data.redis.core.RedisTemplate;
import org.springframework.data.redis.listener.ChannelTopic;
import org.springframework.data.redis.listener.PatternTopic;
import org.springframework.data.redis.listener.RedisMessageListenerContainer;
import org.springframework.data.redis.serializer.RedisSerializer;
import org.springframework.session.data.redis.RedisIndexedSessionRepository;
import org.springframework.session.data.redis.config.ConfigureNotifyKeyspaceEventsAction;

/** Spring Session's indexed repository, with the parts that its annotation would wire up in a web application. */
final class SpringSessions implements AutoCloseable {
    final BlockingQueue<Object> events = new LinkedBlockingQueue<>();
    final RedisIndexedSessionRepository repository;

    private final LettuceConnectionFactory connections;
    private final RedisMessageListenerContainer listeners = new RedisMessageListenerContainer();

    SpringSessions(int port) {
        connections = new LettuceConnectionFactory("127.0.0.1", port);
        connections.afterPropertiesSet();
        try (RedisConnection connection = connections.getConnection()) {
            new ConfigureNotifyKeyspaceEventsAction().configure(connection);
        }

        RedisTemplate<String, Object> template = new RedisTemplate<>();
        template.setKeySerializer(RedisSerializer.string());
        template.setHashKeySerializer(RedisSerializer.string());
        template.setConnectionFactory(connections);
        template.afterPropertiesSet();
        repository = new RedisIndexedSessionRepository(template);
        repository.setApplicationEventPublisher(events::add);

        listeners.setConnectionFactory(connections);
        listeners.addMessageListener(
                repository,
                List.of(
                        new ChannelTopic(repository.getSessionDeletedChannel()),
                        new ChannelTopic(repository.getSessionExpiredChannel()),
                        new PatternTopic(repository.getSessionCreatedChannelPrefix() + "*")));
        listeners.afterPropertiesSet();
        listeners.start();
    }

    @Override
    public void close() {
        listeners.stop();
        connections.destroy();
    }
}
