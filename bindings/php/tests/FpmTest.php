<?php

declare(strict_types=1);

namespace AssetMap\Tests;

use Symfony\Component\Process\Process;

final class FpmTest extends SiteTestCase
{
    private const WORKERS = 3;
    private const SCRIPT = <<<'PHP'
        <?php
        $assets = new AssetMap\Resolver(__DIR__ . '/current/mix-manifest.json', ['poll_interval_ms' => 0]);
        usleep(30000); // Keeps this worker busy, so that the others get requests too.
        $answer = [$assets->url('js/app.js'), $assets->generation(), opcache_is_script_cached(__FILE__)];
        echo json_encode([getmypid(), $answer]);
        PHP;

    public function testEachWorkerParsesOncePerChangeAndSurvivesDeploys(): void
    {
        $this->write('index.php', self::SCRIPT);
        $this->build(1, 'r1');
        $this->deploy('r1');
        $server = $this->startFpm();
        try {
            $this->assertEveryWorkerSays('/js/app.js?id=1', 1);
            $this->assertEveryWorkerSays('/js/app.js?id=1', 1);
            $this->build(2, 'r2');
            $this->deploy('r2');
            $this->assertEveryWorkerSays('/js/app.js?id=2', 2);
            $this->write('r2/mix-manifest.json', '{"/js/app.js": "/js/a');
            $this->assertEveryWorkerSays('/js/app.js?id=2', 2);
            $this->build(3, 'r2');
            $this->assertEveryWorkerSays('/js/app.js?id=3', 3);
        } finally {
            $server->stop();
        }
    }

    private function deploy(string $release): void
    {
        symlink($release, "$this->root/next");
        rename("$this->root/next", "$this->root/current");
    }

    private function startFpm(): Process
    {
        $pool = "[site]\nlisten = $this->root/socket\npm = static\npm.max_children = " . self::WORKERS;
        $config = $this->write('fpm.conf', "error_log = $this->root/fpm.log\n$pool\n");
        $server = new Process([
            __DIR__ . '/../../../scripts/php-fpm', '-y', $config,
            '-d', 'extension=' . getenv('ASSETMAP_EXTENSION'), '-d', "error_log=$this->root/error.log",
        ]);
        $server->start();
        for ($tries = 0; !file_exists("$this->root/socket") && $tries < 2000; $tries++) {
            usleep(10000);
        }
        return $server;
    }

    /** The generation counts the versions that a worker has parsed. */
    private function assertEveryWorkerSays(string $url, int $generation): void
    {
        $request = ['SCRIPT_FILENAME' => "$this->root/index.php", 'REQUEST_METHOD' => 'GET'];
        $command = ['cgi-fcgi', '-bind', '-connect', "$this->root/socket"];
        $workers = [];
        for ($round = 0; count($workers) < self::WORKERS && $round < 200; $round++) {
            $clients = array_map(fn () => new Process($command, null, $request), range(1, self::WORKERS));
            array_map(fn ($client) => $client->start(), $clients);
            foreach ($clients as $client) {
                $client->wait();
                [$worker, $answer] = json_decode(explode("\r\n\r\n", $client->getOutput())[1]);
                self::assertSame([$url, $generation, true], $answer, $client->getOutput());
                $workers[$worker] = true;
            }
        }
        self::assertCount(self::WORKERS, $workers);
    }
}
