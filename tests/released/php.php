<?php

declare(strict_types=1);

// Prints the public classes of the extension and of the package, and the template helpers.

$loader = require __DIR__ . '/../../.cache/vendor/autoload.php';
require 'Illuminate/autoload.php';
require 'Symfony/Component/Asset/autoload.php';
require 'Symfony/Bundle/FrameworkBundle/autoload.php';
require 'Twig/autoload.php';

// An internal class may extend one that this version of its framework lacks.
$isInternal = fn ($file) => preg_match('~@internal\s+\*/\s+(final )?class ~', file_get_contents($file));
$public = array_filter($loader->getClassMap(), fn ($file) => is_file($file) && !$isInternal($file));
$names = [...(new ReflectionExtension('assetmap'))->getClassNames(), ...array_keys($public)];
foreach (preg_grep('/^AssetMap/', $names) as $name) {
    $class = new ReflectionClass($name);
    $isPublic = fn ($member) => str_starts_with($member->class ?? $name, 'AssetMap')
        && !str_contains((string) $member->getDocComment(), '@internal');
    if (!$isPublic($class)) {
        continue;
    }
    foreach ([$name, ...class_parents($name), ...class_implements($name)] as $type) {
        echo "$name is a $type\n";
    }
    foreach (array_filter($class->getProperties(ReflectionProperty::IS_PUBLIC), $isPublic) as $property) {
        echo "$name::\$$property->name\n";
    }
    foreach (array_filter($class->getMethods(ReflectionMethod::IS_PUBLIC), $isPublic) as $method) {
        foreach (range($method->getNumberOfRequiredParameters(), $method->getNumberOfParameters()) as $count) {
            $parameters = array_column(array_slice($method->getParameters(), 0, $count), 'name');
            echo "$name::$method->name(", implode(', ', $parameters), ")\n";
        }
    }
}

$twig = new AssetMap\Twig\AssetMapExtension(new AssetMap\Resolver());
foreach (['filter' => $twig->getFilters(), 'function' => $twig->getFunctions()] as $kind => $helpers) {
    foreach ($helpers as $helper) {
        echo "Twig $kind {$helper->getName()}\n";
    }
}

$app = new Illuminate\Foundation\Application(sys_get_temp_dir());
$blade = new Illuminate\View\Compilers\BladeCompiler(new Illuminate\Filesystem\Filesystem(), sys_get_temp_dir());
$app->instance('blade.compiler', $blade);
$app->register(AssetMap\Laravel\AssetMapServiceProvider::class);
foreach (array_keys($blade->getCustomDirectives()) as $directive) {
    echo "Blade @$directive\n";
}
