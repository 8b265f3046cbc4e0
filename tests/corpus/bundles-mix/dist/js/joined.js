console.log("node_modules/lib3");
