const domNode = document.querySelector("[data-schema]");

// Without a validator, which would send the schema's address to another server.
SwaggerUIBundle({ domNode, url: domNode.dataset.schema, validatorUrl: null, docExpansion: "none", deepLinking: true });
