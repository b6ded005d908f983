import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.*;
import java.nio.charset.StandardCharsets;
import java.util.*;
import javax.jms.*;
import org.apache.activemq.ActiveMQConnectionFactory;
import org.apache.activemq.broker.*;
import org.apache.activemq.broker.Broker;
import org.apache.activemq.security.*;
import org.apache.activemq.store.kahadb.KahaDBPersistenceAdapter;

/** An ActiveMQ, and a Java JMS client of it that takes one order in JSON from each line of its input. */
class ActiveMq {
  static final ObjectMapper JSON = new ObjectMapper();
  static Session session;

  /** Takes a data folder, a STOMP port and a password. */
  public static void main(String[] args) throws Exception {
    var store = new KahaDBPersistenceAdapter();
    store.setDirectory(new File(args[0]));
    // The tests kill the process, and not the machine. The journal keeps its syncs all the same: without them, the
    // broker confirms a send before it has written it.
    store.setEnableIndexDiskSyncs(false);
    var users = new SimpleAuthenticationPlugin(List.of(new AuthenticationUser("user", args[2], "users")));
    users.setAnonymousAccessAllowed(true);
    BrokerPlugin guard = next -> new BrokerFilter(next) {
      @Override
      public void send(ProducerBrokerExchange exchange, org.apache.activemq.command.Message message) throws Exception {
        if (message.getDestination().getPhysicalName().equals("forbidden")) throw new SecurityException("Forbidden");
        super.send(exchange, message);
      }
    };
    var broker = new BrokerService();
    broker.setUseJmx(false);
    broker.setAdvisorySupport(false);
    broker.setDataDirectory(args[0]);
    broker.setPersistenceAdapter(store);
    broker.setSchedulerSupport(true);
    broker.setPlugins(new BrokerPlugin[] {users, guard});
    broker.addConnector("stomp://127.0.0.1:" + args[1]);
    var openWire = broker.addConnector("tcp://127.0.0.1:0");
    broker.start();
    System.out.println("{}");

    var lines = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
    for (String line; (line = lines.readLine()) != null; ) {
      if (session == null) {
        var url = "tcp://127.0.0.1:" + openWire.getServer().getSocketAddress().getPort();
        var connection = new ActiveMQConnectionFactory(url + "?jms.watchTopicAdvisories=false").createConnection();
        connection.start();
        session = connection.createSession(false, Session.AUTO_ACKNOWLEDGE);
      }
      Object answer;
      try {
        answer = obey(JSON.readValue(line, Map.class));
      } catch (JMSException error) {
        answer = Map.of("error", error.toString());
      }
      System.out.write((JSON.writeValueAsString(answer) + "\n").getBytes(StandardCharsets.UTF_8));
      System.out.flush();
    }
    System.exit(0);
  }

  static Object obey(Map<?, ?> order) throws JMSException {
    if (order.get("receive") instanceof String queue) return receive(session.createQueue(queue));
    Destination destination = order.get("topic") instanceof String topic
        ? session.createTopic(topic)
        : session.createQueue((String) order.get("queue"));
    Message message = session.createMapMessage();
    if (order.get("text") instanceof String text) message = session.createTextMessage(text);
    if (order.get("object") instanceof String text) message = session.createObjectMessage(text);
    if (order.get("hex") instanceof String hex) {
      var bytes = session.createBytesMessage();
      bytes.writeBytes(HexFormat.of().parseHex(hex));
      message = bytes;
    }
    message.setJMSType((String) order.get("type"));
    message.setJMSCorrelationID((String) order.get("correlationId"));
    if (order.get("properties") instanceof Map<?, ?> properties) {
      for (var entry : properties.entrySet()) message.setObjectProperty((String) entry.getKey(), entry.getValue());
    }
    var replies = order.containsKey("awaitsReply") ? session.createTemporaryQueue() : null;
    message.setJMSReplyTo(order.get("replyTo") instanceof String queue ? session.createQueue(queue) : replies);
    var producer = session.createProducer(destination);
    if (order.get("priority") instanceof Integer priority) producer.setPriority(priority);
    if (order.get("ttl") instanceof Integer ttl) producer.setTimeToLive(ttl);
    producer.send(message);
    producer.close();
    return replies == null ? describe(message) : receive(replies);
  }

  static Object receive(Destination destination) throws JMSException {
    var consumer = session.createConsumer(destination);
    var message = consumer.receive(60_000);
    consumer.close();
    if (message == null) throw new JMSException("Nothing came");
    var description = describe(message);
    if (message instanceof TextMessage text) description.put("text", text.getText());
    if (message instanceof ObjectMessage object) description.put("object", object.getObject());
    if (message instanceof BytesMessage bytes) {
      var body = new byte[(int) bytes.getBodyLength()];
      bytes.readBytes(body);
      description.put("hex", HexFormat.of().formatHex(body));
    }
    return description;
  }

  static Map<String, Object> describe(Message message) throws JMSException {
    var properties = new HashMap<String, Object>();
    for (var names = message.getPropertyNames(); names.hasMoreElements(); ) {
      var name = (String) names.nextElement();
      properties.put(name, message.getObjectProperty(name));
    }
    var description = new HashMap<String, Object>();
    description.put("messageId", message.getJMSMessageID());
    description.put("type", message.getJMSType());
    description.put("correlationId", message.getJMSCorrelationID());
    description.put("replyTo", Objects.toString(message.getJMSReplyTo(), null));
    description.put("priority", message.getJMSPriority());
    description.put("timestamp", message.getJMSTimestamp());
    description.put("expiration", message.getJMSExpiration());
    description.put("persistent", message.getJMSDeliveryMode() == DeliveryMode.PERSISTENT);
    description.put("redelivered", message.getJMSRedelivered());
    description.put("properties", properties);
    return description;
  }
}
