<?php

declare(strict_types=1);

return ['paths' => [base_path('views')], 'compiled' => getenv('VIEW_COMPILED_PATH')];
