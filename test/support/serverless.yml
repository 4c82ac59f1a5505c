# The configuration that the tests of tools/ start from. It has only what the tools read, so those
# tests do not depend on the owner's serverless.yml. They add that file's `service`.

configValidationMode: error

plugins:
  - ./tools/plugin/index.cjs
  - serverless-offline

params:
  default:
    auth: iam
    alarmEmail: ""

custom:
  prefix: ${self:service}-${sls:stage}
  authorizationTypes: { iam: AWS_IAM, none: NONE }
  defaultAuthorizationType: ${self:custom.authorizationTypes.${param:auth}}
  serverless-offline: { host: 127.0.0.1, noAuth: true }

provider:
  name: aws
  runtime: nodejs24.x
  versionFunctions: false

package:
  individually: true
  excludeDevDependencies: false
  patterns: ["!**"]

functions:
  http:
    handler: dist/http.handler
    role: HttpRole
    timeout: 29
    events:
      - httpApi: POST /solve
  batch:
    handler: dist/batch.handler
    timeout: 60

resources:
  Resources:
    HttpRole:
      Type: AWS::IAM::Role
      Properties: {}
    Bucket:
      Type: AWS::S3::Bucket
      Properties:
        BucketName: !Sub ${self:custom.prefix}-${AWS::AccountId}-${AWS::Region}
    FailureQueue:
      Type: AWS::SQS::Queue
      Properties:
        QueueName: ${self:custom.prefix}-failures
    AlarmEmail:
      Type: AWS::SNS::Subscription
      Properties:
        Endpoint: ${param:alarmEmail}
