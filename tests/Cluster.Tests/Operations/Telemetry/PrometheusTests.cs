using System.Net;
using System.Text.Json;
using System.Text.RegularExpressions;
using BspGraph.Tests;

namespace BspGraph.Cluster.Tests.Operations;

public sealed class PrometheusTests
{
    [Fact]
    public void RealPrometheus_ScrapesWhatTheJobsDid()
    {
        string executable = Tool.Find("prometheus");
        using var cluster = new TestCluster(["--allow-plugin-upload", "--replacement-wait", "0"]);
        TestProcess[] workers =
            [cluster.StartWorker("a", null, "--memory", "3Gi"), cluster.StartWorker("b", null, "--memory", "3Gi")];
        string[] targets =
            [cluster.HttpAddress.Authority, .. workers.Select(worker => TestCluster.AddressesOf(worker).Http.Authority)];
        string settings = cluster.Folder.Write("prometheus.yml", $$"""
            global: {scrape_interval: 1s}
            scrape_configs:
              - job_name: bspgraph
                authorization: {credentials: "{{TestCluster.Token}}"}
                static_configs: [{targets: {{JsonSerializer.Serialize(targets)}}}]
            """);
        using var prometheus = new TestProcess(
            executable,
            [$"--config.file={settings}", "--storage.tsdb.path=series", "--web.listen-address=127.0.0.1:0"],
            workingDirectory: cluster.Folder.Root);
        JsonElement summary = cluster.Run(["run", .. Runs.Relay, "--workers", "2", "--checkpoint-every", "8", "--summary", "-"])
            .AssertSuccess().Json;
        string server = prometheus.WaitFor(@"Listening on"" address=(\S+)\s").Groups[1].Value;
        prometheus.WaitFor("ready to receive web requests");
        using HttpClient http = Tool.Http();

        Expect("sum(up) == 3");
        Expect($"count(bspgraph_supersteps_total{{worker=~'a|b'}} == {summary.GetProperty("supersteps")}) == 2");
        Expect($"sum(bspgraph_sent_bytes_total) == {summary.GetProperty("network_bytes")}");
        Expect("count(bspgraph_checkpoints_total == 2) == 2");
        Expect("count(bspgraph_memory_limit_bytes == 3 * 2^30) == 2");
        foreach (string name in (string[])["compute_time", "exchange_time", "barrier_wait", "checkpoint_time"])
        {
            Expect($"count(bspgraph_{name}_seconds_total > 0) == 2");
        }

        Expect("count(bspgraph_checkpoint_written_bytes_total > 0 and bspgraph_memory_resident_bytes > 2^20) == 2");
        Expect("bspgraph_jobs_ended_total{state='done'} == 1");
        Expect("sum(bspgraph_recoveries_total) + sum(bspgraph_active_vertices) == 0");

        string id = cluster.Detach(2, [.. Runs.Relay, "--gate", cluster.Folder.PathOf("gate")]);
        cluster.WaitForSuperstep(id, epoch: 1, superstep: 1);
        workers[1].Kill();
        Expect("bspgraph_recoveries_total == 1");
        Expect("bspgraph_jobs{state='running'} == 1");
        Expect("bspgraph_workers{state='busy'} == 1");
        Expect("bspgraph_active_vertices{worker='a'} == 1");

        foreach (Match name in Regex.Matches(File.ReadAllText(Repository.PathOf("docs/operations.md")), @"\bbspgraph_[a-z_]+"))
        {
            Expect(name.Value);
        }

        void Expect(string query) => TestCluster.WaitUntil(
            () =>
            {
                var address = new Uri($"http://{server}/api/v1/query?query={Uri.EscapeDataString(query)}");
                string answer = http.GetStringAsync(address, TestCluster.Cancellation).GetAwaiter().GetResult();
                return JsonElement.Parse(answer).GetProperty("data").GetProperty("result").GetArrayLength() > 0;
            },
            query);
    }

    [Fact]
    public async Task MetricsAndStatusPage_NeedTheToken()
    {
        using var cluster = new TestCluster();
        Uri master = cluster.HttpAddress, worker = TestCluster.AddressesOf(cluster.StartWorker("a")).Http;
        foreach (Uri route in (Uri[])[master, new(master, "status.css"), new(master, "metrics"), new(worker, "metrics")])
        {
            foreach (string? token in (string?[])[null, "another token", TestCluster.Token])
            {
                using HttpClient http = Tool.Http(token);
                using HttpResponseMessage answer = await http.GetAsync(route, TestCluster.Cancellation);
                Assert.Equal(token == TestCluster.Token ? HttpStatusCode.OK : HttpStatusCode.Unauthorized, answer.StatusCode);
            }
        }
    }
}
