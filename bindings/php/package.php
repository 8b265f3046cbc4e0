<?php

declare(strict_types=1);

// usage: php package.php VERSION ARCHIVE
// Writes the Composer package with PHP alone, so that packaging needs neither Composer nor zip.

[, $version, $path] = $argv;
$root = dirname(__DIR__, 2);
$archive = new PharData($path);
foreach (['lib', 'stubs'] as $folder) {
    $files = new RecursiveDirectoryIterator(__DIR__ . "/$folder", FilesystemIterator::SKIP_DOTS);
    $archive->buildFromIterator(new RecursiveIteratorIterator($files), $root);
}
$archive->addFile("$root/LICENSE", 'LICENSE');
// An archive, unlike a git repository, has no tags to give its version.
$description = json_decode(file_get_contents("$root/composer.json"), true) + ['version' => $version];
$archive->addFromString('composer.json', json_encode($description, JSON_PRETTY_PRINT | JSON_UNESCAPED_SLASHES));
