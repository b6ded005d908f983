// librdkafka's mock cluster, which takes one order from each line of its input and answers each with a line:
//   refuse <API key> <error code> <times>, allow <API key>, or topic <name> <error code>.
#include <librdkafka/rdkafka.h>
#include <librdkafka/rdkafka_mock.h>
#include <stdio.h>

int main() {
  char fault[256], line[512], topic[256];
  rd_kafka_t *owner = rd_kafka_new(RD_KAFKA_PRODUCER, rd_kafka_conf_new(), fault, sizeof fault);
  rd_kafka_mock_cluster_t *cluster = rd_kafka_mock_cluster_new(owner, 1);
  // It names the broker 0 as its controller, but counts its brokers from 1.
  rd_kafka_mock_broker_add(cluster, 0);
  const rd_kafka_metadata_t *metadata;
  rd_kafka_brokers_add(owner, rd_kafka_mock_cluster_bootstraps(cluster));
  if (rd_kafka_metadata(owner, 1, NULL, &metadata, 60000)) return 1;
  int port = metadata->brokers[metadata->brokers[0].id == 0 ? 0 : 1].port;
  rd_kafka_mock_broker_decommission(cluster, 1);
  rd_kafka_mock_group_initial_rebalance_delay_ms(cluster, 0);
  rd_kafka_mock_set_group_consumer_heartbeat_interval_ms(cluster, 200);
  // As kcat says it.
  fprintf(stderr, "replaced with 127.0.0.1:%d\n", port);
  while (fgets(line, sizeof line, stdin)) {
    int key, code, times;
    if (sscanf(line, "refuse %d %d %d", &key, &code, &times) == 3) {
      while (times--) rd_kafka_mock_push_request_errors(cluster, key, 1, (rd_kafka_resp_err_t)code);
    } else if (sscanf(line, "allow %d", &key) == 1) {
      rd_kafka_mock_clear_request_errors(cluster, key);
    } else if (sscanf(line, "topic %255s %d", topic, &code) == 2) {
      rd_kafka_mock_topic_set_error(cluster, topic, (rd_kafka_resp_err_t)code);
    }
    puts("done");
    fflush(stdout);
  }
}
